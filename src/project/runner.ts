import { isDeepStrictEqual } from 'node:util';
import type { Cache } from '../cache/cache.ts';
import { type Diagnostic, diagnosticsOf, fail, HiraError, isError } from '../diagnostics/diagnostic.ts';
import { digest } from '../files/hash.ts';
import type { PathKey } from '../files/paths.ts';
import { type Fact, factKey, type Trace } from '../inputs/inputs.ts';
import type { World } from '../inputs/world.ts';
import { chainRefusals, createJob, prerequisites, takes } from '../link/job.ts';
import type { ChainStep, Linker } from '../link/linker.ts';
import { whenReady } from '../link/not-yet.ts';
import { placeReport } from '../link/reports.ts';
import type { HiraModule } from '../parse/model.ts';
import { placeIn } from '../parse/place.ts';
import { permits } from '../policy/check.ts';
import type { Job } from '../sandbox/job.ts';
import type { Sandbox } from '../sandbox/sandbox.ts';
import { debug, isDebugging, whyStale } from './debug.ts';
import type { Run } from './result.ts';

/** What came of a top-level module. There is no run if it failed before it could start. */
export interface Attempt {
  run?: Run;
  diagnostics: Diagnostic[];
  needs: PathKey[];
  trace: Trace[];
}

export interface RunnerParts {
  world: World;
  linker: Linker;
  cache: Cache;
  sandbox: Sandbox;
  onSlow?: (id: string) => void;
}

/** A run was stopped because a file changed. Whoever waited for it should ask again. */
export class Superseded extends Error {}

interface Flight {
  run: Promise<Run>;
  controller: AbortController;
  /** Whether a change, to a file or else to anything, is likely to have made the run useless. */
  isOutdated(file?: PathKey): boolean;
}

/** Runs top-level modules, each after those whose outputs it reads, and none twice for the same inputs. */
export class Runner {
  readonly #parts: RunnerParts;
  readonly #attempts = new Map<string, Promise<Attempt>>();
  /** By job hash. */
  readonly #flights = new Map<string, Flight>();
  #changes = 0;

  constructor(parts: RunnerParts) {
    this.#parts = parts;
  }

  attempt(module: HiraModule): Promise<Attempt> {
    let attempt = this.#attempts.get(module.key);
    if (!attempt) this.#attempts.set(module.key, (attempt = this.#attempt(module)));
    return attempt;
  }

  get isBusy(): boolean {
    return this.#flights.size > 0;
  }

  /** After a change: stops the runs that it may have outdated, such as one that is stuck in a loop. */
  reconsider(file?: PathKey): void {
    this.#changes++;
    this.#attempts.clear();
    for (const [hash, flight] of this.#flights) {
      if (!flight.isOutdated(file)) continue;
      this.#flights.delete(hash);
      flight.controller.abort(new Superseded());
    }
  }

  /** A module's chain and its job, with the outputs that the job reads. */
  async prepare(module: HiraModule, attempt: Attempt): Promise<{ steps: ChainStep[]; job: Job }> {
    const { world, linker } = this.#parts;
    const { steps, job } = await whenReady(() =>
      world.inputs.track(attempt.trace, () => {
        const chain = linker.chain(module);
        this.#checkCycles(chain, [chain], new Set());
        const refused = chainRefusals(world, chain);
        if (refused.length > 0) throw new HiraError(...refused);
        return { steps: chain, job: createJob(world, chain) };
      }),
    );
    const needed = prerequisites(steps);
    const earlier = needed.length > 0 ? await Promise.all(needed.map((other) => this.attempt(other))) : [];
    earlier.forEach(({ run, needs, trace }, index) => {
      attempt.trace.push(trace);
      attempt.needs = [...new Set([...attempt.needs, needed[index].file.key, ...needs])];
      if (run?.outputs !== undefined) job.outputs[needed[index].key] = run.outputs;
    });
    const failures = earlier.flatMap(({ diagnostics }) => diagnostics.filter(isError));
    if (failures.length > 0) throw new HiraError(...new Set(failures));
    return { steps, job };
  }

  /** Modules that wait for each other's outputs would wait for ever. */
  #checkCycles(steps: ChainStep[], path: ChainStep[][], cleared: Set<string>): void {
    for (const next of prerequisites(steps)) {
      if (cleared.has(next.key)) continue;
      const start = path.findIndex(([top]) => top.linked.module.key === next.key);
      if (start >= 0) {
        // Each module of a cycle finds it: starting from the same one makes it one report.
        const members = path.slice(start).map(([top]) => top.linked);
        const first = members.indexOf(members.reduce((a, b) => (b.id < a.id ? b : a)));
        const cycle = [...members.slice(first), ...members.slice(0, first + 1)]
          .map(({ id }) => id)
          .join(' → ');
        fail('HIRA_CYCLE', { cycle }, placeIn(members[first].module.file, members[first].module.at));
      }
      const chain = this.#parts.linker.chain(next);
      this.#checkCycles(chain, [...path, chain], cleared);
      cleared.add(next.key);
    }
  }

  async #attempt(module: HiraModule): Promise<Attempt> {
    const attempt: Attempt = { diagnostics: [], needs: [], trace: [] };
    try {
      const { steps, job } = await this.prepare(module, attempt);
      const run = await this.#runOnce(module, steps, job, [...attempt.trace]);
      attempt.trace.push(...run.reads);
      attempt.run = run;
      attempt.diagnostics = run.reports.map((report) => placeReport(steps, report));
    } catch (error) {
      attempt.diagnostics = diagnosticsOf(error);
    }
    return attempt;
  }

  #runOnce(module: HiraModule, steps: ChainStep[], job: Job, linkTrace: Trace): Run | Promise<Run> {
    const { world, cache } = this.#parts;
    const { subject, scripts, outputs, limits, project } = job;
    const { outDir, dts, cacheDir } = project;
    const jobHash = digest(
      JSON.stringify([
        scripts.map(({ hash }) => hash),
        subject,
        job.steps,
        outputs,
        limits,
        outDir,
        dts,
        cacheDir,
      ]),
    );
    const previous = cache.get(module.file.key);
    const known = previous?.runs.find((run) => run.jobHash === jobHash && world.inputs.isFresh(run.reads));
    if (known) {
      if (isDebugging) debug(subject.id, 'hit (linked again)', 0);
      return known;
    }
    const flying = this.#flights.get(jobHash);
    if (flying) return flying.run;

    const controller = new AbortController();
    const why = isDebugging ? whyStale(world.inputs, previous?.trace) : '';
    const run = this.#run(steps, job, jobHash, controller.signal, why).finally(() => {
      if (this.#flights.get(jobHash)?.controller === controller) this.#flights.delete(jobHash);
    });
    // What a run has read is not known until it ends.
    const mayRead = (file?: PathKey): boolean =>
      file === undefined
        ? takes(steps, 'L0FileReader')
        : job.steps.some(({ grants }) => permits(grants, 'READ_FILES', file));
    const hasOtherEnv = (): boolean => takes(steps, 'L0Env') && !isDeepStrictEqual(job.env, world.env);
    this.#flights.set(jobHash, {
      run,
      controller,
      isOutdated: (file) => mayRead(file) || hasOtherEnv() || !world.inputs.isFresh(linkTrace),
    });
    return run;
  }

  async #run(steps: ChainStep[], job: Job, jobHash: string, signal: AbortSignal, why: string): Promise<Run> {
    const { world, sandbox, onSlow } = this.#parts;
    const { id, name } = job.subject;
    const started = performance.now();
    const changes = this.#changes;
    const { outputs, effects, reports, logs, reads } = await sandbox.run(job, {
      signal,
      onSlow: () => onSlow?.(id),
    });
    if (isDebugging) debug(id, `ran (${why})`, performance.now() - started);
    const facts = reads.map(({ kind, name: read, fingerprint }): Fact => {
      const key = factKey(kind, read);
      if (fingerprint === undefined) return world.inputs.fact(key);
      return changes === this.#changes
        ? world.inputs.adopt({ key, value: fingerprint })
        : { key, value: fingerprint };
    });
    // A change that did not stop the run can still have reached it through a link.
    if (changes !== this.#changes && !world.inputs.isFresh(facts))
      return this.#run(steps, job, jobHash, signal, 'a file changed while it ran');
    const named = logs.map((line) => ({ ...line, module: (steps[line.step] ?? steps[0]).linked.id }));
    return { name, id, jobHash, reads: facts, outputs, effects, reports, logs: named };
  }
}
