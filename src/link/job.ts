import { type Diagnostic } from '../diagnostics/diagnostic.ts';
import type { World } from '../inputs/world.ts';
import { buildTimeExports } from '../parse/directive.ts';
import { exported, type HiraModule, isValue } from '../parse/model.ts';
import { readFunctions } from '../parse/reparse.ts';
import { refusals } from '../policy/decide.ts';
import type { Job, Script } from '../sandbox/job.ts';
import { generateEntrypoint } from './entrypoint.ts';
import { type ChainStep, idsDownTo } from './linker.ts';
import { placeOfStep } from './reports.ts';

export function takes(steps: ChainStep[], capability: string): boolean {
  return steps.some(({ args }) => args.includes(capability));
}

/** The top-level modules that must run before a chain. */
export function prerequisites(steps: ChainStep[]): HiraModule[] {
  const found = new Map<string, HiraModule>();
  for (const { linked } of steps)
    for (const read of linked.reads) if (!read.isComponent) found.set(read.key, read);
  found.delete(steps[0].linked.module.key);
  return [...found.values()];
}

/** What the policy refuses before any code runs. */
export function chainRefusals(world: World, steps: ChainStep[]): Diagnostic[] {
  return steps.flatMap((step) =>
    refusals(step.linked.id, step.linked.verdicts, idsDownTo(step), world.config).map((found) => ({
      ...found,
      location: placeOfStep(step),
    })),
  );
}

function runTimeExports(module: HiraModule): string[] {
  const { scope, file } = module;
  const names = [...scope.exports.keys()].filter(
    (name) => exported(scope, name).some(isValue) && !buildTimeExports(module).includes(name),
  );
  return scope === file.top && file.stars.length > 0 ? [...names, '*'] : names;
}

/** A chain as a job, still without the outputs of its prerequisites. */
export function createJob(world: World, steps: ChainStep[]): Job {
  const { module, id } = steps[0].linked;
  const { root, outDir, dts, cacheDir, limits } = world.config;
  const scripts = new Map<string, Script>();
  for (const { linked } of steps)
    for (const { hash, code } of linked.units) scripts.set(hash, { hash, code });
  return {
    subject: {
      id,
      name: module.name,
      file: module.file.key,
      packageName: world.packageOf(module.file.key).name,
      functions: takes(steps, 'L0CodeReader') ? readFunctions(module) : [],
      ...(takes(steps, 'L0RuntimeCreator') && { exports: runTimeExports(module) }),
    },
    scripts: [...scripts.values(), generateEntrypoint(steps)],
    steps: steps.map(({ args, linked }) => ({
      capabilities: args.filter((argument) => typeof argument === 'string'),
      grants: linked.grants,
      file: linked.module.file.key,
    })),
    outputs: {},
    limits,
    project: { root, outDir, dts, cacheDir },
    base: world.base,
    env: takes(steps, 'L0Env') ? world.env : {},
    sourceDateEpoch: world.env.SOURCE_DATE_EPOCH,
    files: world.surroundings.files,
  };
}
