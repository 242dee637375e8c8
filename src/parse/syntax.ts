import { parse, type ParserPlugin } from '@babel/parser';
import type { File } from '@babel/types';
import { fail } from '../diagnostics/diagnostic.ts';
import { locate, withoutPosition } from '../diagnostics/locate.ts';
import type { PathKey } from '../files/paths.ts';
import { isTypeScript } from './directive.ts';

function parseWith(file: PathKey, text: string, more: ParserPlugin[]): File {
  const language: ParserPlugin[] = !isTypeScript(file)
    ? ['jsx']
    : file.endsWith('x')
      ? ['jsx', 'typescript']
      : ['typescript'];
  // CommonJS is parsed as a module too, as the engine will: the two must agree on where a unit's text ends.
  return parse(text, {
    sourceType: 'module',
    plugins: language.concat(more),
    attachComment: false,
    createImportExpressions: true,
    allowReturnOutsideFunction: true,
    allowUndeclaredExports: true,
  });
}

// Decorators come in two dialects that no single set of plugins accepts.
const DIALECTS: ParserPlugin[][] = [
  [],
  ['decorators-legacy', 'decoratorAutoAccessors', 'deprecatedImportAssert'],
  ['decorators', 'decoratorAutoAccessors', 'sourcePhaseImports', 'deferredImportEvaluation'],
];

export function parseSyntax(file: PathKey, text: string): File {
  let furthest = { message: '', pos: -1 };
  for (const dialect of DIALECTS) {
    try {
      return parseWith(file, text, dialect);
    } catch (error) {
      const { message, pos = 0 } = error as { message: string; pos?: number };
      if (pos > furthest.pos) furthest = { message, pos };
    }
  }
  const reason = withoutPosition(furthest.message);
  fail('HIRA_SYNTAX', { reason }, locate(file, text, furthest.pos));
}
