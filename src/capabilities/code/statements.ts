import type * as Babel from '@babel/parser';
import { isTooLarge } from './parse-function.ts';

export type Parser = Pick<typeof Babel, 'parse' | 'parseExpression'>;

const OPTIONS: Babel.ParserOptions = { sourceType: 'module', plugins: ['typescript'], attachComment: false };
const MODULE_SYNTAX = /^(?:Import|Export|TSImportEquals|TSExportAssignment|TSNamespaceExport)/;

function problemOf(code: string, check: () => string | undefined): string | undefined {
  if (isTooLarge(code)) return 'it is too long; large data belongs in addData() or embed()';
  if (code.startsWith('#!')) return 'it starts with "#!"';
  try {
    return check();
  } catch (error) {
    if (error instanceof RangeError) return 'it is nested too deeply';
    const { message, loc } = error as Error & { loc?: { line: number; column: number } };
    if (!loc) throw error;
    const line = code.split(/\r\n?|[\n\u2028\u2029]/)[loc.line - 1] ?? '';
    const shown = line.slice(Math.max(0, loc.column - 60), loc.column + 60).trim();
    return `${message.replace(/\.? \(\d+:\d+\)$/, '').slice(0, 200)}, on line ${loc.line}: ${shown}`;
  }
}

/** Why a text is not a list of complete statements, if it is not. */
export function problemOfStatements({ parse }: Parser, code: string): string | undefined {
  return problemOf(code, () =>
    parse(code, OPTIONS).program.body.some(({ type }) => MODULE_SYNTAX.test(type))
      ? 'it holds an import or an export'
      : undefined,
  );
}

/** Why a text is not exactly one expression, if it is not. */
export function problemOfExpression({ parseExpression }: Parser, code: string): string | undefined {
  return problemOf(code, () => void parseExpression(code, OPTIONS));
}
