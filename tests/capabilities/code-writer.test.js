import { createRequire } from 'node:module';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DENIED, host, refusal } from './host.js';

const ts = createRequire(import.meta.url)('typescript');
const F = 'function f()';
const writer = (declared = ['fn_module:f'], options) => host('L0CodeWriter', declared, options);

describe('functions', () => {
  test('describes one function', async () => {
    const code = await writer(['fn_global:f']);
    code.writeGlobalFn('/** Doc. */ export async function f(a: A = 1): Promise<B.C>', 'return a; // }');
    expect(code.effects).toEqual([
      {
        type: 'function',
        scope: 'global',
        name: 'f',
        exported: true,
        code: 'async function f(a: A = 1): Promise<B.C> {\nreturn a; // }\n}',
        declaration: 'function f(a?: A): Promise<B.C>',
      },
    ]);
    expect(refusal(() => code.writeInternalFn(F, '')).code).toBe(DENIED);
  });

  test.each([
    ['function f(a, b = 1, ...c)', 'function f(a: any, b?: number, ...c: any[]): any'],
    ['async function* f(a?: X, ...b: Y[])', 'function f(a?: X, ...b: Y[]): AsyncGenerator<any>'],
    ['function f(a: () => void = g, b: 1)', 'function f(a: (() => void) | undefined, b: 1): any'],
    ['function f({ a = 1 }: P, [arg0]: Q = []): void', 'function f(arg0: P, arg1?: Q): void'],
    [
      'function f<T extends U>(this: W, a: T): a is typeof v.w',
      'function f<T extends U>(this: W, a: T): a is typeof v.w',
    ],
    ["function f(a: import('./t').T): typeof a", 'function f(a: import("./app/t").T): typeof a'],
  ])('declares %s', async (signature, declaration) => {
    const code = await writer();
    code.writeInternalFn(signature, '');
    expect(code.effects).toMatchObject([{ declaration }]);
  });

  test.each([
    [F, '} evil(); {'],
    [F, '} function g() {'],
    [F, '} /*'],
    [`${F} {} //`, '//'],
    [`${F} { evil(); //`, ''],
    [`${F} { if (x)`, '}'],
    [`${F} /*`, '*/ {'],
    [`${F}: `, '} {'],
    ['function f(a = () =>', '}) {'],
    [`evil(); ${F}`, ''],
    [`'use client'; ${F}`, ''],
    [`#!x\n${F}`, ''],
    [`${F}: void; ${F}`, ''],
    [`export default ${F}`, ''],
    [`declare ${F}`, ''],
    [`label: ${F}`, ''],
    ['export const f = () =>', ''],
    ['class f', ''],
    [F, 'return "</SCRIPT>"'],
    [F, "'use hira'"],
    [F, 'function g() { 0; "use hira" }'],
    [F, '//# sourceMappingURL=x'],
    [F, '/** @jsxImportSource evil */'],
    [F, "import x from 'x'"],
    [F, 'import(name)'],
    [F, 'require(`./${name}`)'],
    [F, "import.meta.glob('/**')"],
    [F, '['.repeat(50_000)],
  ])('refuses smuggling %#', async (signature, body) => {
    const code = await writer();
    expect(refusal(() => code.writeInternalFn(signature, body))?.code).toBe('HIRA_BAD_FUNCTION');
    expect(code.effects).toEqual([]);
  });

  test('refuses a huge function before parsing it', async () => {
    const code = await writer();
    expect(refusal(() => code.writeInternalFn(F, 'a;'.repeat(4e6))).code).toBe('HIRA_FUNCTION_TOO_LARGE');
  });

  test('a syntax error gives the line of the body', async () => {
    const code = await writer();
    expect(refusal(() => code.writeInternalFn(F, 'a();\nreturn 1 +;')).message).toContain(
      'line 2 of the body: return 1 +;',
    );
  });

  test('reads "<" as the file that it lands in does', async () => {
    const [plain, jsx] = [await writer(), await writer(undefined, { subject: { file: 'a.tsx' } })];
    jsx.writeInternalFn(F, 'return <p>hi</p>;');
    // A cast, a string and a regular expression in TypeScript, but a way out of the function with JSX.
    const twoFaced = "<a>'</a>}; evil(); {//'";
    plain.writeInternalFn(F, twoFaced);
    expect(refusal(() => jsx.writeInternalFn(F, twoFaced))?.code).toBe('HIRA_BAD_FUNCTION');
  });

  test('TypeScript finds one function in whatever is accepted', async () => {
    const code = await writer();
    const pieces = ['{', '}', '(', ')', '//', '/*', '*/', '\n', '`', '${', "'", '/', ';', 'x', ':', F];
    const text = fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((parts) => parts.join(''));
    fc.assert(
      fc.property(text, text, (end, body) => void refusal(() => code.writeInternalFn(F + end, body))),
      { seed: 1, numRuns: 2000 },
    );
    expect(code.effects.length).toBeGreaterThan(50);
    for (const effect of code.effects) {
      const { statements } = ts.createSourceFile('a.ts', `${effect.code}\nafter;`, ts.ScriptTarget.Latest);
      expect(statements.map(({ kind }) => kind)).toEqual([
        ts.SyntaxKind.FunctionDeclaration,
        ts.SyntaxKind.ExpressionStatement,
      ]);
    }
  });
});

describe('imports', () => {
  test.each([
    "import('x')",
    'import(`x`)',
    "require('x')",
    "(require as any)('x')",
    "new URL('x', import.meta.url)",
  ])('%s in a body needs a grant', async (body) => {
    const [without, granted] = [await writer(), await writer(['fn_module:f', 'import:x'])];
    expect(refusal(() => without.writeInternalFn(F, body))?.code).toBe(DENIED);
    expect(refusal(() => granted.writeInternalFn(F, body))).toBeUndefined();
  });

  test('each name of each specifier has one identifier of its own', async () => {
    const code = await writer(['import:*']);
    const locals = () =>
      ['a', 'b', '../c'].flatMap((from) => ['x', 'default', '*'].map((name) => code.importName(from, name)));
    expect(new Set([...locals(), ...locals()]).size).toBe(9);
    for (const local of locals()) expect(local).toMatch(/^_[\w$]+$/);
  });

  test.each([
    ['./lib/*', './lib/../secret'],
    ['./lib/*', './lib/%2e%2e/secret'],
    ['./lib/*', './lib/..\\secret'],
    ['./lib/*', './lib/..?raw'],
    ['./*', './../secret'],
    ['../*', '../../secret'],
    ['.*', '../secret'],
    ['zod/*', 'zod/../other'],
    ['*', "x'; evil(); '"],
    ['*', ''],
  ])('import:%s does not reach %j', async (glob, specifier) => {
    const code = await writer([`import:${glob}`]);
    expect(refusal(() => code.importName(specifier, 'x'))?.code).toBe('HIRA_BAD_SPECIFIER');
  });

  test('a glob can spell out the steps up', async () => {
    const code = await writer(['import:../../lib/*']);
    const local = code.importName('../../lib/a', 'x');
    expect(code.effects).toEqual([{ type: 'import', specifier: '../../lib/a', name: 'x', local }]);
  });
});

test('any literal is accepted in a body', async () => {
  const code = await writer();
  const hostile = fc.constantFrom(
    '</script>',
    '\u2028',
    '\ud800',
    '*/ }',
    '`${x}`',
    'use hira',
    '//# sourceMappingURL=x',
  );
  const values = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    key: hostile,
  });
  fc.assert(
    fc.property(
      fc.oneof(hostile, values),
      (value) => void code.writeInternalFn(F, `return ${code.literal(value)};`),
    ),
    { seed: 1 },
  );
  expect(code.effects).toHaveLength(100);
});
