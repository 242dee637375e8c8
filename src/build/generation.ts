import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { onceKey } from '../diagnostics/once.ts';
import { locate } from '../diagnostics/locate.ts';
import type { GeneratedFiles } from '../outdir/output.ts';
import { planFiles } from '../outdir/plan.ts';
import { compareText } from '../files/paths.ts';
import type { Trace } from '../project/facts.ts';
import type { TrackedInputs } from '../project/tracked-inputs.ts';
import type { FileResult } from '../run/result.ts';
import type { Runtimes } from '../runtimes/runtimes.ts';
import { distinctBy } from '../split/distinct-by.ts';

/** The results of all of a project's modules, and the files and assets that they generate together. */
export interface Generation {
  /** Ordered by path. */
  results: FileResult[];
  /** Errors and warnings, each once. With an error among them, nothing may be written. */
  diagnostics: Diagnostic[];
  /** Errors in files outside `scan` that an earlier build loaded. They count only if this build loads them too. */
  unconfirmedErrors: Diagnostic[];
  wanted: GeneratedFiles;
  assets: Map<string, string | Uint8Array>;
  /** What the bundles of runtimes depend on, beyond `results`. */
  runtimeTrace?: Trace;
}

/** Drops repeats: a broken component is found by each module that uses it. */
export function distinct(diagnostics: Diagnostic[]): Diagnostic[] {
  const identity = ({ code, message, location }: Diagnostic): string =>
    JSON.stringify([code, message, location?.file, location?.line, location?.column]);
  return distinctBy(diagnostics, (found) => onceKey(found) ?? identity(found));
}

export function combine(
  inputs: TrackedInputs,
  unordered: FileResult[],
  loaded: GeneratedFiles['loaded'],
  unconfirmedErrors: Diagnostic[],
): Generation {
  const results = unordered.toSorted((a, b) => compareText(a.file, b.file));
  const { files, assets, conflicts } = planFiles(results.flatMap(({ runs }) => runs));
  const placed = conflicts.map(({ diagnostic, run }) => {
    const { file, runs, modules } = results.find((result) => result.runs.some(({ id }) => id === run))!;
    // A run of macro calls has no module, so its conflicts point at the start of the file.
    const at = modules.find(({ name }) => name === runs.find(({ id }) => id === run)!.name)?.at ?? 0;
    return { ...diagnostic, location: locate(file, inputs.text(file), at) };
  });
  const declarations = results.flatMap((result) => result.declarations ?? []);
  // The export makes it a module, which is what lets `declare module` add to a file.
  const dts = declarations.length > 0 ? ['export {};\n', ...declarations].join('\n') : undefined;
  const diagnostics = distinct([...results.flatMap((result) => result.diagnostics), ...placed]);
  return { results, diagnostics, unconfirmedErrors, wanted: { files, dts, loaded }, assets };
}

/** The generation with the bundles of its runtimes among its files, or with the errors that prevent that. */
export async function withRuntimes(generation: Generation, runtimes: Runtimes): Promise<Generation> {
  const { files, errors, trace } = await runtimes.bundleAll(generation.results, generation.wanted.files);
  const diagnostics = distinct([...generation.diagnostics, ...errors]);
  return { ...generation, diagnostics, wanted: { ...generation.wanted, files }, runtimeTrace: trace };
}
