import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { type Options, transform } from 'sucrase';
import { isTypeScript } from '../parse/directive.ts';

// Sucrase is loaded only for TypeScript beyond plain annotations, and for JSX.

function optionsFor(file: string): Options {
  return {
    transforms: !isTypeScript(file) ? ['jsx'] : file.endsWith('x') ? ['typescript', 'jsx'] : ['typescript'],
    disableESTransforms: true,
    production: true,
    jsxPragma: '$hira_jsx.element',
    jsxFragmentPragma: '$hira_jsx.Fragment',
  };
}

export function compileUnit(file: string, code: string): string {
  return transform(code, optionsFor(file)).code;
}

/** Where a position in `compileUnit`'s result was in `code`. Lines count from 1, and columns from 0. */
export function positionBefore(
  file: string,
  code: string,
  line: number,
  column: number,
): { line: number; column: number } {
  const { sourceMap } = transform(code, {
    ...optionsFor(file),
    filePath: file,
    sourceMapOptions: { compiledFilename: file },
  });
  const found = originalPositionFor(new TraceMap(JSON.stringify(sourceMap)), { line, column });
  return { line: found.line ?? line, column: found.column ?? 0 };
}

/** Takes the types out of a written function, for a JavaScript file. */
export function stripTypes(code: string, file: string): string {
  const transforms: Options['transforms'] = file.endsWith('x') ? ['typescript', 'jsx'] : ['typescript'];
  return transform(code, { transforms, jsxRuntime: 'preserve', disableESTransforms: true }).code;
}
