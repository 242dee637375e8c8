import { describe } from '../capabilities/arguments.ts';
import { type Diagnostic, diagnosticsOf, isError } from '../diagnostics/diagnostic.ts';
import { digest } from '../files/hash.ts';
import { hashOf } from '../link/job.ts';
import type { Linker } from '../link/linker.ts';
import { placeReports } from '../link/reports.ts';
import { planTask, type TaskFile, type TaskPlan, withoutEntry } from '../link/task.ts';
import { type Fact, factsOf, type Trace } from '../project/facts.ts';
import { retry, type Revision, Stale } from '../project/stale.ts';
import { MEGABYTE, pastLimit } from '../sandbox/limits.ts';
import type { ComputedByModule } from '../split/computed-imports.ts';
import { decode } from '../values/codec.ts';
import { distinctBy } from '../split/distinct-by.ts';
import type { TaskCache } from './cache/task-cache.ts';
import { whyStale } from './debug.ts';
import { hasAskedOutside, type Run, type TaskRun } from './result.ts';
import { type RunningJobs, withUnlinked } from './running-jobs.ts';

/** What came of one call of `map`. After an error, the runs end with the one that failed. */
export interface TaskOutcome {
  runs: TaskRun[];
  /** All that the runs depend on, their code included. */
  reads: Fact[];
  /** Those without a place belong to the call. */
  diagnostics: Diagnostic[];
}

export interface TaskServices {
  linker: Linker;
  jobs: RunningJobs;
  cache: TaskCache;
}

interface LinkedTask extends TaskPlan {
  hash: string;
  trace: Trace[];
}

/** A task has no `core`, and its author must hear which input it was. */
function blameInput(found: Diagnostic, specifier: string, index: number, input: string): Diagnostic {
  const message = `${found.message}\nThis is in the task ${specifier}, for inputs[${index}]: ${describe(decode(input))}`;
  const remedy = found.code === 'HIRA_EXCEPTION' ? 'Fix the task, or its input.' : found.remedy;
  return { ...found, message, remedy };
}

/** The tasks of one call of `L0Tasks.map`: one job for each input that the cache has no fresh run of. */
export class TaskGroup {
  readonly #services: TaskServices;
  readonly #file: TaskFile;
  readonly #revision: Revision;
  /** What the calling job was made from. A change to that stops the tasks. */
  readonly #callerTrace: Trace;
  /** The hashes of the jobs that it has started. */
  readonly #started: string[] = [];
  #isOver = false;

  constructor(services: TaskServices, file: TaskFile, revision: Revision, callerTrace: Trace) {
    this.#services = services;
    this.#file = file;
    this.#revision = revision;
    this.#callerTrace = callerTrace;
  }

  /** The first failure in the order of the inputs is the one reported, and it stops the other tasks. */
  async run(inputs: string[]): Promise<TaskOutcome> {
    const trace: Trace[] = [];
    const runs: TaskRun[] = [];
    const errors: Diagnostic[] = [];
    try {
      const linked = await this.#link(trace);
      const pending = inputs.map((input, index) => this.#runOf(linked, input, index));
      for (const run of pending) run.catch(() => undefined);
      let size = 0;
      for (let index = 0; index < inputs.length && errors.length === 0; index++) {
        const run = await pending[index];
        runs.push(run);
        for (const error of run.diagnostics.filter(isError))
          errors.push(blameInput(error, this.#file.specifier, index, inputs[index]));
        size += run.logs.reduce((sum, { text }) => sum + text.length, run.outputs?.length ?? 0);
        if (size > linked.job.limits.outputMb * MEGABYTE) errors.push(pastLimit(linked.job, 0, 'outputMb'));
      }
    } catch (error) {
      errors.push(...diagnosticsOf(error));
    }
    // A newer revision may be waiting for the same jobs.
    this.#revision.throwIfStale();
    if (errors.length > 0) this.#stop();
    const warnings = runs.flatMap(({ diagnostics }) => diagnostics.filter((found) => !isError(found)));
    return {
      runs,
      reads: factsOf([trace, runs.map(({ reads }) => reads)]),
      diagnostics: [...distinctBy(warnings, JSON.stringify), ...errors],
    };
  }

  #stop(): void {
    this.#isOver = true;
    for (const hash of this.#started.splice(0)) this.#services.jobs.stop(hash);
  }

  async #link(trace: Trace[], computed?: ComputedByModule): Promise<LinkedTask> {
    const { linker } = this.#services;
    const { facts } = linker.sources.inputs;
    const plan = await retry(() =>
      this.#revision.isStale ? undefined : facts.track(trace, () => planTask(linker, this.#file, computed)),
    );
    this.#revision.throwIfStale();
    return { ...plan!, hash: hashOf(plan!.job), trace };
  }

  async #runOf(linked: LinkedTask, input: string, index: number): Promise<TaskRun> {
    const { linker, cache } = this.#services;
    const { facts } = linker.sources.inputs;
    const { subject, specifier } = this.#file;
    const hash = digest(linked.hash + input);
    const known = cache.get(subject, hash);
    if (known && !hasAskedOutside(known) && facts.isFresh(known.reads)) return known;
    const why = (): string => `task ${specifier}, inputs[${index}]: ${whyStale(facts, known?.reads)}`;
    const run = { ...(await this.#runWithImports(linked, input, why)), hash };
    if (run.outputs !== undefined) cache.add(subject, run);
    return run;
  }

  /** Each time that the task stops at computed imports, links their files and runs it again. */
  async #runWithImports(first: LinkedTask, input: string, why: () => string): Promise<Omit<TaskRun, 'hash'>> {
    // What the task's hash does not stand for.
    const more: Trace[] = [];
    let linked = first;
    let computed: ComputedByModule = {};
    try {
      for (let tries = 1; ; tries++) {
        const { reads, outputs, logs, reports, unlinked } = await this.#start(linked, input, why);
        more.push(reads);
        if (!unlinked) {
          const diagnostics = placeReports(this.#services.linker, linked.steps, reports).map(withoutEntry);
          // Lines can move without a change to the job.
          if (diagnostics.length > 0) more.push(first.trace);
          return { reads: factsOf(more), outputs, logs, diagnostics };
        }
        computed = withUnlinked(computed, linked.steps, unlinked, tries);
        const trace: Trace[] = [];
        more.push(trace);
        linked = await this.#link(trace, computed);
      }
    } catch (error) {
      return { reads: factsOf(more), logs: [], diagnostics: diagnosticsOf(error).map(withoutEntry) };
    }
  }

  #start({ job, hash, steps, trace }: LinkedTask, input: string, why: () => string): Promise<Run> {
    if (this.#isOver || this.#revision.isStale) throw new Stale();
    const own = digest(hash + input);
    this.#started.push(own);
    return this.#services.jobs.run(
      { job: { ...job, input }, hash: own, steps, trace: [trace, this.#callerTrace] },
      why,
    );
  }
}
