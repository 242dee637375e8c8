import { type Diagnostic, isError } from '../diagnostics/diagnostic.ts';
import { bundlePath, collectPrograms } from '../runtimes/programs.ts';
import { combine, type Generation, withRuntimes } from '../build/generation.ts';
import type { Project } from '../build/project.ts';
import type { FileResult, Run } from '../run/result.ts';
import { decode } from '../values/codec.ts';
import { distinctBy } from '../split/distinct-by.ts';
import type { RunDiagnostic, RunResult } from './types.ts';

export function failure(diagnostics: RunDiagnostic[]): RunResult {
  const effects = { files: {}, assets: {}, runtimes: {}, functions: [], imports: [] };
  return { ok: false, outputs: undefined, diagnostics, logs: [], ...effects };
}

/** What a build would write for this file alone. Its diagnostics are only those that arise on the way. */
export async function generate(project: Project, result: FileResult): Promise<Generation> {
  const generation = combine(project.inputs, [{ ...result, diagnostics: [] }], {}, []);
  const hasErrors = [...result.diagnostics, ...generation.diagnostics].some(isError);
  if (hasErrors || collectPrograms([result]).size === 0) return generation;
  const { Runtimes } = await import('../runtimes/runtimes.ts');
  return withRuntimes(generation, new Runtimes(project, undefined));
}

/** A run's diagnostics are in the order of its reports, and only a report still knows its field. */
function withFields(diagnostics: Diagnostic[], run: Run | undefined): RunDiagnostic[] {
  return diagnostics.map((found, index) => {
    const field = run?.reports[index]?.field;
    return field === undefined ? found : { ...found, field };
  });
}

function filesOf({ results, wanted }: Generation): Pick<RunResult, 'files' | 'runtimes'> {
  const names = [...collectPrograms(results).keys()];
  const bundles = names.map(bundlePath);
  return {
    files: Object.fromEntries([...wanted.files].filter(([path]) => !bundles.includes(path))),
    runtimes: Object.fromEntries(names.map((name) => [name, wanted.files.get(bundlePath(name)) as string])),
  };
}

function codeOf({ effects }: Run): Pick<RunResult, 'functions' | 'imports'> {
  const functions = effects
    .filter((effect) => effect.type === 'function')
    .map(({ name, scope, exported, code }) => ({ name, scope, exported, code }));
  const imports = effects
    .filter((effect) => effect.type === 'import')
    .map(({ specifier, name, local }) => ({ specifier, name, local }));
  return { functions, imports: distinctBy(imports, ({ local }) => local) };
}

/** What a test sees of the user's module's result. */
export function outcomeOf(result: FileResult, generation: Generation): RunResult {
  const run = result.runs.at(0);
  const diagnostics = [...withFields(result.diagnostics, run), ...generation.diagnostics];
  const logs = (run?.logs ?? []).map(({ level, text, module }) => ({ level, text, module }));
  if (run?.outputs === undefined || diagnostics.some(isError)) return { ...failure(diagnostics), logs };
  return {
    ok: true,
    outputs: decode(run.outputs) as RunResult['outputs'],
    diagnostics,
    logs,
    assets: Object.fromEntries(generation.assets),
    ...filesOf(generation),
    ...codeOf(run),
  };
}
