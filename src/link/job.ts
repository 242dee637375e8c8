import { HiraError } from '../diagnostics/diagnostic.ts';
import { digest } from '../files/hash.ts';
import type { TrackedInputs } from '../project/tracked-inputs.ts';
import { buildTimeExports } from '../parse/directive.ts';
import { exported, type HiraModule, isValue } from '../parse/model.ts';
import { readFunctions } from '../parse/reparse.ts';
import { refusals } from '../policy/decide.ts';
import type { Job, Script, Subject } from '../sandbox/job.ts';
import { MACRO_CALLS } from '../parse/macros/attribute.ts';
import type { MacroRoot } from '../split/macros/root.ts';
import { distinctBy } from '../split/distinct-by.ts';
import { generateEntrypoint } from './entrypoint.ts';
import { generatedScript } from './generated-script.ts';
import { type ChainStep, idsDownTo, type Linker } from './linker.ts';
import { callSitesOf, planScript } from './macros/plan-script.ts';
import { preloadScripts } from './preload.ts';
import { placeOfStep } from './reports.ts';

export function takes(steps: ChainStep[], capability: string): boolean {
  return steps.some(({ args }) => args.includes(capability));
}

/** The top-level modules that must run before a chain. */
export function prerequisites(steps: ChainStep[]): HiraModule[] {
  if (steps.every(({ linked }) => linked.reads.every(({ isComponent }) => isComponent))) return [];
  const found = new Map<string, HiraModule>();
  for (const { linked } of steps)
    for (const read of linked.reads) if (!read.isComponent) found.set(read.key, read);
  found.delete(steps[0].linked.module.key);
  return [...found.values()];
}

/** Fails with what the policy refuses before any code runs. */
export function checkRequests(inputs: TrackedInputs, steps: ChainStep[]): void {
  const refused = steps
    // All calls of one macro have the same requests.
    .filter(
      ({ linked, call }, index) =>
        linked.verdicts.length > 0 &&
        (!call || steps.findIndex((other) => other.linked === linked) === index),
    )
    .flatMap((step) =>
      refusals(step.linked.id, step.linked.verdicts, idsDownTo(step), inputs.config).map((found) => ({
        ...found,
        location: placeOfStep(step),
      })),
    );
  if (refused.length > 0) throw new HiraError(...refused);
}

function runTimeExports(module: HiraModule): string[] {
  const { scope, file } = module;
  const names = [...scope.exports.keys()].filter(
    (name) => exported(scope, name).some(isValue) && !buildTimeExports(module).includes(name),
  );
  return scope === file.top && file.stars.length > 0 ? [...names, '*'] : names;
}

function subjectOf(inputs: TrackedInputs, steps: ChainStep[]): Subject {
  const { module, id } = steps[0].linked;
  const subject: Subject = {
    id,
    name: module.name,
    file: module.file.key,
    packageName: inputs.packageOf(module.file.key).name,
    functions: takes(steps, 'L0CodeReader') ? readFunctions(module) : [],
  };
  if (takes(steps, 'L0RuntimeCreator')) subject.exports = runTimeExports(module);
  return subject;
}

function distinct(scripts: Script[]): Script[] {
  return distinctBy(scripts, ({ hash }) => hash);
}

function scriptsOf(steps: ChainStep[]): Script[] {
  const [own, ...others] = distinct(steps.flatMap(({ linked }) => linked.units));
  // A component is loaded when the step that configures it starts.
  const first = steps.filter(({ parent }) => !parent?.parent);
  return [...others, generatedScript(generateEntrypoint(steps)), ...preloadScripts(first), own];
}

/** A chain as a job, still without the outputs of its prerequisites. */
export function createJob(inputs: TrackedInputs, steps: ChainStep[]): Job {
  return jobWith(inputs, steps, subjectOf(inputs, steps), scriptsOf(steps));
}

/**
 * A job of steps that are linked through entry modules. What the first one imports comes first, so that jobs share it
 * whichever of its exports they use, and whatever other macros they call.
 */
function jobOfEntries(inputs: TrackedInputs, steps: ChainStep[], subject: Subject, last: Script): Job {
  const entries = [...new Set(steps.map(({ linked }) => linked))];
  const shared = distinct([
    ...(entries.length > 1 ? [generatedScript('hira.harden();')] : []),
    ...entries[0].units.slice(1),
    ...preloadScripts(steps.slice(0, 1)),
  ]);
  const scripts = distinct([...shared, ...entries.flatMap(({ units }) => units), last]);
  return { ...jobWith(inputs, steps, subject, scripts), sharedScripts: shared.length };
}

/** The same for a file's macro calls. */
export function createMacroJob(linker: Linker, root: MacroRoot, steps: ChainStep[]): Job {
  const { file } = root;
  const subject = { id: file, name: MACRO_CALLS, file, packageName: '', functions: [] };
  const job = jobOfEntries(linker.sources.inputs, steps, subject, planScript(linker, root, steps));
  return { ...job, callSites: callSitesOf(root) };
}

/** The same for a task, still without its input. */
export function createTaskJob(inputs: TrackedInputs, subject: Subject, steps: ChainStep[]): Job {
  return jobOfEntries(inputs, steps, subject, generatedScript('hira.task();'));
}

function jobWith(inputs: TrackedInputs, steps: ChainStep[], subject: Subject, scripts: Script[]): Job {
  const { root, outDir, dts, cacheDir, limits } = inputs.config;
  return {
    subject,
    scripts,
    steps: steps.map(({ linked }) => linked.step),
    outputs: {},
    limits,
    project: { root, outDir, dts, cacheDir },
    base: inputs.base,
    env: inputs.env,
    files: inputs.host.files,
    stubs: inputs.host.stubs,
  };
}

/** Two jobs with the same hash do the same, as long as what they read is the same. */
export function hashOf({ scripts, subject, steps, outputs, limits, project }: Job): string {
  const hashes = scripts.map(({ hash }) => hash);
  return digest(
    JSON.stringify([hashes, subject, steps, outputs, limits, project.outDir, project.dts, project.cacheDir]),
  );
}

/** The hash of a run whose macros have read `this.loc`. Only such a run is outdated by calls that merely move. */
export function hashWithCallSites(hash: string, { callSites }: Job): string {
  return callSites ? digest(hash + JSON.stringify(callSites)) : hash;
}
