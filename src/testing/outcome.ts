import { type Diagnostic, isError } from '../diagnostics/diagnostic.ts';
import type { World } from '../inputs/world.ts';
import { combine } from '../project/generation.ts';
import type { FileResult, Run } from '../project/result.ts';
import { decode } from '../values/codec.ts';
import type { RunDiagnostic, RunResult } from './types.ts';

export function failure(diagnostics: RunDiagnostic[]): RunResult {
  return {
    ok: false,
    outputs: undefined,
    diagnostics,
    logs: [],
    files: {},
    assets: {},
    functions: [],
    imports: [],
  };
}

/** A run's diagnostics are in the order of its reports, and only a report still knows its field. */
function withFields(diagnostics: Diagnostic[], run: Run | undefined): RunDiagnostic[] {
  return diagnostics.map((found, index) => {
    const field = run?.reports[index]?.field;
    return field === undefined ? found : { ...found, field };
  });
}

/** What a test sees of the user's module's result. */
export function outcomeOf(world: World, result: FileResult): RunResult {
  const run = result.runs.at(0);
  const generation = combine(world, [{ ...result, diagnostics: [] }], {}, []);
  const diagnostics = [...withFields(result.diagnostics, run), ...generation.diagnostics];
  const logs = (run?.logs ?? []).map(({ level, text, module }) => ({ level, text, module }));
  if (run?.outputs === undefined || diagnostics.some(isError)) return { ...failure(diagnostics), logs };

  const imports = run.effects.flatMap((effect) => (effect.type === 'import' ? [effect] : []));
  return {
    ok: true,
    outputs: decode(run.outputs) as RunResult['outputs'],
    diagnostics,
    logs,
    files: Object.fromEntries(generation.wanted.files),
    assets: Object.fromEntries(generation.assets),
    functions: run.effects.flatMap((effect) =>
      effect.type === 'function'
        ? { name: effect.name, scope: effect.scope, exported: effect.exported, code: effect.code }
        : [],
    ),
    imports: [
      ...new Map(imports.map(({ specifier, name, local }) => [local, { specifier, name, local }])).values(),
    ],
  };
}
