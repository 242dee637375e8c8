import { isUtf8 } from 'node:buffer';
import { fail } from '../diagnostics/diagnostic.ts';
import type { GeneratedFiles } from '../outdir/output.ts';
import type { TrackedInputs } from '../project/tracked-inputs.ts';
import { distinctBy } from '../split/distinct-by.ts';
import { placeOfPart } from './place.ts';
import { type RuntimePart, partsOf, type RuntimeProgram } from './programs.ts';

/** A piece of the entry file, and the call that it comes from. */
export interface Piece {
  code: string;
  part: RuntimePart;
}

/** The start of the specifiers by which the entry file names the imports of its parts. */
export const PART_IMPORT = 'hira-part:';

/** Under this name, a runtime's copy of a file exports a block, whether or not the file itself does. */
export function blockExport(name: string): string {
  return `_hira_block_${name}`;
}

function distinct<P extends RuntimePart & { local: string }>(parts: P[]): P[] {
  return distinctBy(parts, ({ local }) => local);
}

function importOf(name: string, local: string, from: string = local): string {
  const clause = name === '*' ? `* as ${local}` : `{ ${name} as ${local} }`;
  // TypeScript drops an import that nothing uses, and with it the file's side effects.
  return `import ${clause} from "${PART_IMPORT}${from}"; void ${local};`;
}

function userImport(inputs: TrackedInputs, runtime: string, part: RuntimePart<'userExport'>): string {
  const { name, local, isDeclared, run, result } = part;
  const { isBlock } = result.modules.find((module) => module.name === run.name)!;
  const isWritten = run.effects.some(
    (effect) =>
      effect.type === 'function' &&
      effect.name === name &&
      effect.exported &&
      (!isBlock || effect.scope === 'module'),
  );
  if (!isDeclared && !isWritten)
    fail('HIRA_RUNTIME_NO_EXPORT', { runtime, name, module: run.id }, placeOfPart(inputs, part));
  if (!isBlock) return importOf(name, local);
  return `${importOf(blockExport(run.name), `${local}_block`, local)}\nconst ${local} = ${local}_block.${name};`;
}

function embedded(
  inputs: TrackedInputs,
  runtime: string,
  part: RuntimePart<'embed'>,
  files: GeneratedFiles['files'],
): string {
  const { local, path, who } = part;
  const content = files.get(path);
  if (content === undefined || (typeof content !== 'string' && !isUtf8(content))) {
    const reason = content === undefined ? 'no module writes it' : 'it is not UTF-8 text';
    fail('HIRA_RUNTIME_EMBED', { who, path, runtime, reason }, placeOfPart(inputs, part));
  }
  return `const ${local} = ${JSON.stringify(Buffer.from(content).toString())};`;
}

function lists(program: RuntimeProgram): Piece[] {
  const all = partsOf(program, 'data');
  return distinct(all).map((part) => {
    const values = all.filter(({ local }) => local === part.local).map(({ literal }) => literal);
    return { part, code: `const ${part.local} = [${values.join(', ')}];` };
  });
}

function statements(program: RuntimeProgram): Piece[] {
  return ['first', 'middle', 'last'].flatMap((place) => {
    const seen = new Set<string>();
    return partsOf(program, 'statements')
      .filter(({ at, once, code }) => at === place && !(once && seen.has(code)) && seen.add(code))
      .map((part) => ({ part, code: `${part.code}\n;` })); // The next piece must not continue this one's last line.
  });
}

function exportsOf(inputs: TrackedInputs, program: RuntimeProgram): Piece[] {
  const byName = new Map<string, RuntimePart<'export'>>();
  for (const part of partsOf(program, 'export')) {
    const first = byName.get(part.name) ?? part;
    if (first.code !== part.code) {
      const params = { first: first.who, second: part.who, runtime: program.name, name: part.name };
      fail('HIRA_RUNTIME_EXPORT_CONFLICT', params, placeOfPart(inputs, part));
    }
    byName.set(part.name, first);
  }
  return [...byName].map(([name, part]) => ({
    part,
    code: `const _hira_export_${name} = (${part.code}\n);\nexport { _hira_export_${name} as ${name} };`,
  }));
}

/** The file that a runtime's bundle starts from. `files` are the generated files of this build. */
export function entryPieces(
  inputs: TrackedInputs,
  program: RuntimeProgram,
  files: GeneratedFiles['files'],
): Piece[] {
  const { name } = program;
  return [
    ...distinct(partsOf(program, 'import')).map((part) => ({ part, code: importOf(part.name, part.local) })),
    ...distinct(partsOf(program, 'userExport')).map((part) => ({
      part,
      code: userImport(inputs, name, part),
    })),
    ...distinct(partsOf(program, 'embed')).map((part) => ({
      part,
      code: embedded(inputs, name, part, files),
    })),
    ...lists(program),
    ...statements(program),
    ...exportsOf(inputs, program),
  ];
}
