import { fail } from '../diagnostics/diagnostic.ts';
import { digest } from '../files/hash.ts';
import type { Item, SourceFile } from '../parse/model.ts';
import { placeIn } from '../parse/place.ts';
import { parseSyntax } from '../parse/syntax.ts';
import type { Program } from '../sandbox/guest/program.ts';
import type { Script } from '../sandbox/job.ts';
import type { LateImport } from './file-graph.ts';
import { type UnitSettings, UnitText } from './unit-text.ts';

export type TypeStripper = typeof import('./type-stripper.ts');

/** One file, or the part of it that a module reaches, as a function. */
export interface UnitBody {
  /** It stands on the second line of its script. */
  body: string;
  file: SourceFile;
  imports: LateImport[];
  /** The offset in the file of a position in the guest's stack trace, unless that is generated code. */
  originOf(line: number, column: number): number | undefined;
}

/** A unit as a script for the sandbox. */
export interface Unit extends Script {
  source: UnitBody;
}

/** The script for a unit that any module may import. */
export function sharedUnit(source: UnitBody): Unit {
  const hash = digest(source.body);
  const format = source.file.format === 'esm' ? 'esm' : 'cjs';
  return { hash, code: `hira.define("${hash}", "${format}",\n${source.body});`, source };
}

/** The script for the unit that holds a module. It carries the program, so its hash covers every unit in that. */
export function moduleUnit(source: UnitBody, program: Program, isComponent: boolean): Unit {
  const json = JSON.stringify(program).replace(/['\\]/g, '\\$&');
  const code = `hira.${isComponent ? 'component' : 'start'}(\n${source.body},\n'${json}');`;
  return { hash: digest(code), code, source };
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

export function buildUnit(
  file: SourceFile,
  kept: Set<Item>,
  settings: UnitSettings,
  isInstalled: boolean,
  stripper: () => TypeStripper,
): UnitBody {
  const { splicer, imports, needsCompiler } = new UnitText(file, kept, settings);
  const written = `(${splicer.text})`;
  let body = written;
  if (needsCompiler) {
    const { compileUnit } = stripper();
    try {
      body = compileUnit(file.key, written);
    } catch (error) {
      const { message, pos = 1 } = error as Error & { pos?: number };
      fail(
        'HIRA_SYNTAX',
        { reason: message.replace(/ \(\d+:\d+\)$/, '') },
        placeIn(file, splicer.originOf(pos - 1) ?? 0),
      );
    }
  }
  const wasStripped = needsCompiler || /tsx?$/.test(file.key);
  if (isInstalled && wasStripped && !staysInside(body)) {
    fail('HIRA_SYNTAX', { reason: 'Its types cannot be removed safely' }, placeIn(file, 0));
  }
  return {
    // At a parenthesis QuickJS would read ahead to its end, in search of an arrow. The space keeps the columns.
    body: ` ${body.slice(1, -1)}`,
    file,
    imports,
    originOf(guestLine, guestColumn) {
      const line = guestLine - 1;
      const column = guestColumn - 1;
      if (line < 1 || column < 0) return undefined;
      const position = needsCompiler
        ? stripper().positionBefore(file.key, written, line, column)
        : { line, column };
      const lineStart = written
        .split('\n', position.line - 1)
        .reduce((sum, text) => sum + text.length + 1, 0);
      return splicer.originOf(lineStart + position.column - 1);
    },
  };
}
