import { fail } from '../diagnostics/diagnostic.ts';
import { digest } from '../files/hash.ts';
import type { Item, SourceFile } from '../parse/model.ts';
import { placeIn } from '../parse/place.ts';
import { parseSyntax } from '../parse/syntax.ts';
import type { Script } from '../sandbox/job.ts';
import type { LateImport } from './file-graph.ts';
import { type UnitSettings, UnitText } from './unit-text.ts';

export type TypeStripper = typeof import('./type-stripper.ts');

/** One file, or the part of it that a module reaches, as a script for the sandbox. */
export interface Unit extends Script {
  file: SourceFile;
  imports: LateImport[];
  /** The offset in the file of a position in the guest's stack trace, unless that is generated code. */
  originOf(line: number, column: number): number | undefined;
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
): Unit {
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
  const hash = digest(body);
  return {
    hash,
    code: `hira.define("${hash}", "${file.format === 'esm' ? 'esm' : 'cjs'}",\n${body});`,
    file,
    imports,
    originOf(guestLine, guestColumn) {
      const line = guestLine - 1;
      const column = guestColumn - 1;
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
