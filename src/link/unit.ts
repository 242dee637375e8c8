import { fail } from '../diagnostics/diagnostic.ts';
import { offsetAt, positionAt } from '../diagnostics/locate.ts';
import { digest } from '../files/hash.ts';
import { isInstalled } from '../files/paths.ts';
import type { Item, SourceFile } from '../parse/model.ts';
import { placeIn } from '../parse/place.ts';
import { parseSyntax } from '../parse/syntax.ts';
import type { Program } from '../sandbox/guest/program.ts';
import type { Script } from '../sandbox/job.ts';
import type { LateImport } from '../split/file-graph.ts';
import { isLargeJson, largeJsonScript } from './large-json.ts';
import { type UnitSettings, UnitText } from './unit-text.ts';

export type Oxc = typeof import('./oxc.ts');

/** One file, or the part of it that a module reaches, as a function. */
export interface UnitBody {
  /** It stands on the second line of its script. */
  body: string;
  file: SourceFile;
  imports: LateImport[];
  /** How many of the first imports always run, before any of the unit's own code. */
  certainImports: number;
  /** Whether its code has a top-level await. */
  awaits: boolean;
  /** The offset in the file of a position in the guest's stack trace, unless that is generated code. */
  originOf(line: number, column: number): number | undefined;
}

/** A unit as a script for the sandbox. */
export interface Unit extends Script {
  source: UnitBody;
}

function unitOf(hash: string, code: string, source: UnitBody): Unit {
  const placeOf: Script['placeOf'] = (line, column) => {
    const offset = source.originOf(line, column);
    return offset === undefined
      ? undefined
      : { file: source.file.key, ...positionAt(source.file.text, offset) };
  };
  return { hash, code, source, placeOf };
}

/** The script for a unit that any module may import. */
export function sharedUnit(source: UnitBody): Unit {
  if (isLargeJson(source.file)) return { ...largeJsonScript(source.file), source };
  const hash = digest(source.body);
  const format = source.file.format === 'esm' ? 'esm' : 'cjs';
  const code = `hira.define("${hash}", "${format}",\n${source.body});`;
  return { ...unitOf(hash, code, source), isLasting: isInstalled(source.file.key) };
}

/** The script for the unit that holds a module. It carries the program, so its hash covers every unit in that. */
export function moduleUnit(source: UnitBody, program: Program, role: 'start' | 'component' | 'macro'): Unit {
  const json = JSON.stringify(program).replace(/['\\]/g, '\\$&');
  const code = `hira.${role}(\n${source.body},\n'${json}');`;
  return unitOf(digest(code), code, source);
}

/** Text that escaped its function would run with the entrypoint's rights, so a stranger's is checked. */
function staysInside(body: string): boolean {
  const [statement, ...more] = parseSyntax('unit.js', body).program.body;
  return (
    more.length === 0 &&
    statement.type === 'ExpressionStatement' &&
    statement.expression.type === 'FunctionExpression'
  );
}

/** A unit's function in parentheses, and the way from an offset in it back to the file. */
interface Finished {
  text: string;
  originOf(offset: number): number | undefined;
}

function finish({ splicer, compile, renames }: UnitText, file: SourceFile, oxc: () => Oxc): Finished {
  const written = `(${splicer.text})`;
  if (!compile) return { text: written, originOf: (offset) => splicer.originOf(offset - 1) };
  const { compileUnit, positionsBefore } = oxc();
  let compiled: string;
  try {
    compiled = compileUnit(written, compile);
  } catch (error) {
    const { message, pos = 1 } = error as Error & { pos?: number };
    fail('HIRA_SYNTAX', { reason: message }, placeIn(file, splicer.originOf(pos - 1) ?? 0));
  }
  const filled = renames.fillIn(compiled);
  let before: ReturnType<typeof positionsBefore> | undefined;
  return {
    text: filled.text,
    originOf(offset) {
      const after = positionAt(compiled, filled.originOf(offset)!);
      before ??= positionsBefore(written, compile);
      const { line, column } = before({ line: after.line, column: after.column - 1 });
      return line === null ? undefined : splicer.originOf(offsetAt(written, line, column! + 1) - 1);
    },
  };
}

export function buildUnit(
  file: SourceFile,
  kept: Set<Item>,
  settings: UnitSettings,
  isInstalledPackage: boolean,
  oxc: () => Oxc,
): UnitBody {
  if (isLargeJson(file))
    return { body: '', file, imports: [], certainImports: 0, awaits: false, originOf: () => undefined };
  const unit = new UnitText(file, kept, settings);
  const { text, originOf } = finish(unit, file, oxc);
  const wasStripped = unit.compile || /tsx?$/.test(file.key);
  if (isInstalledPackage && wasStripped && !staysInside(text)) {
    fail('HIRA_SYNTAX', { reason: 'Its types cannot be removed safely' }, placeIn(file, 0));
  }
  return {
    // At a parenthesis QuickJS would read ahead to its end, in search of an arrow. The space keeps the columns.
    body: ` ${text.slice(1, -1)}`,
    file,
    imports: unit.imports,
    certainImports: unit.certainImports,
    awaits: [...kept].some(({ uses }) => uses.awaits),
    originOf: (line, column) =>
      line < 2 || column < 1 ? undefined : originOf(offsetAt(text, line - 1, column)),
  };
}
