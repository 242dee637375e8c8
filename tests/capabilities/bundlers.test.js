import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BUNDLERS, stripTypes } from '../helpers/bundlers.js';
import { createProject } from '../helpers/project.js';

const REQUESTS = {
  L0Core: {},
  L0AppendFile: { FILES: ['ok/*'] },
  L0CodeReader: { CODE_READ: ['fn:seen'] },
  L0CodeWriter: { CODE_WRITE: ['fn_module:ok*', 'fn_global:ok*', 'import:./lib'] },
  L0FileReader: { READ_FILES: ['data/*'] },
  L0Env: { ENV: ['HIRA_TEST_*'] },
  L0Assets: { ASSETS: ['ok/*'] },
};

const SEEN = {
  name: 'seen',
  isAsync: true,
  isExported: true,
  params: [{ name: 'a', type: 'number', optional: true, rest: false }],
};

// The type, the method, granted arguments, what they return, denied arguments, bad arguments.
const METHODS = [
  ['L0Core', 'compilerError', null, null, null, "'message', 'field'"],
  ['L0Core', 'compilerWarning', "'Mind the gap'", null, null, '404'],
  ['L0Core', 'usersModuleName', '', 'usersModuleName', null, null],
  ['L0Core', 'usersModuleId', '', 'src/main.ts#usersModuleId', null, null],
  ['L0Core', 'packageName', '', 'app', null, null],
  ['L0AppendFile', 'append', "'ok/lines', '# a', 'one'", null, "'no', '', ''", "'ok/a', 'no line'"],
  [
    'L0AppendFile',
    'appendUnique',
    "'ok/lines', '# a', 'one'",
    null,
    "'no', '', ''",
    "'ok/a', 'two\\nlines', ''",
  ],
  [
    'L0AppendFile',
    'appendToLine',
    "'ok/lines', '# a', 'on', 'c'",
    null,
    "'no', '', 'a', ''",
    "'ok/a', '', /a/, ''",
  ],
  ['L0AppendFile', 'write', "'ok/bytes', new Uint8Array([104, 105])", null, "'ok/deep/no', ''", "'ok/a', {}"],
  ['L0AppendFile', 'mergeJson', "'ok/json', { a: [1] }", null, "'OK/no', {}", "'ok/a', { a: 1n }"],
  ['L0CodeReader', 'getFn', "'seen'", SEEN, "'hidden'", 'null'],
  ['L0CodeReader', 'listFns', '', [SEEN], null, null],
  [
    'L0CodeWriter',
    'writeInternalFn',
    "'export function okIn(): number', 'return 1'",
    null,
    "'function no()', ''",
    "'function ok()'",
  ],
  [
    'L0CodeWriter',
    'writeGlobalFn',
    "'export function okOut()', `return ${it.importName('./lib', 'two')}`",
    null,
    "'function no()', ''",
    "1, ''",
  ],
  [
    'L0CodeWriter',
    'importName',
    "'./lib', 'two'",
    expect.stringContaining('two'),
    "'node:fs', 'rm'",
    "'./lib', 'a as b'",
  ],
  ['L0CodeWriter', 'literal', "'</script>'", '"\\u003c/script>"', null, null],
  ['L0FileReader', 'readText', "'data/é b.txt'", 'hi', "'package.json'", '[]'],
  ['L0FileReader', 'readBytes', "'data/a.bin'", { 0: 0, 1: 255 }, "'data/.hidden'", ''],
  ['L0FileReader', 'readEnv', "'data/é b.txt'", {}, "'.env'", '1'],
  ['L0FileReader', 'glob', "'**'", ['data/a.bin', 'data/é b.txt'], "'src/*'", '/a/'],
  ['L0Env', 'get', "'HIRA_TEST_SET'", 'yes', "'PATH'", "''"],
  ['L0Assets', 'emit', "'ok/a b.txt', 'asset'", '/ok/a%20b.txt', "'no', ''", "'ok/a', 1"],
].map(([type, method, granted, returns, denied, bad]) => ({ type, method, granted, returns, denied, bad }));

const IMPORTS = `import type { ${Object.keys(REQUESTS).join(', ')} } from 'hira';`;

/** A module that makes one call, and hides any exception from it. */
function moduleFor(name, type, call) {
  return `export namespace ${name} {
    'use hira';
    export const CAPABILITY_PARAMS = ${JSON.stringify(REQUESTS[type])};
    export const outputs = { result: 'unset' };
    export async function seen(a: number = 1) {}
    export function hidden() {}
    export function config(it: ${type}${type === 'L0Core' ? '' : ', core: L0Core'}) {
      try { ${type === 'L0Core' ? 'it' : 'core'}.setOutput('result', it.${call} ?? null); } catch {}
    }
  }`;
}

describe.each(BUNDLERS)('%s', (_, build) => {
  test('every method does its work within its grant', async ({ onTestFinished }) => {
    process.env.HIRA_TEST_SET = 'yes';
    onTestFinished(() => void delete process.env.HIRA_TEST_SET);
    const rows = METHODS.filter(({ granted }) => granted !== null);
    const project = createProject({
      'data/é b.txt': Buffer.from('\ufeffhi', 'utf16le'),
      'data/a.bin': new Uint8Array([0, 255]),
      'data/.hidden': '',
      'src/lib.ts': 'export const two = 2;',
      'src/main.ts': [
        IMPORTS,
        ...rows.map(({ type, method, granted }) => moduleFor(method, type, `${method}(${granted})`)),
        `console.log(JSON.stringify([${rows.map(({ method }) => `${method}.outputs.result`)}, writeInternalFn.okIn(), okOut()]));`,
      ].join('\n'),
    });
    const { run, warnings } = await build(project);
    expect(JSON.parse(await run())).toEqual([...rows.map(({ returns }) => returns), 1, 2]);
    expect(project.generated()).toEqual({
      'ok/bytes': 'hi',
      'ok/json': '{\n  "a": [\n    1\n  ]\n}\n',
      'ok/lines': '# a\nonce\n',
    });
    expect(project.read('dist/ok/a b.txt')).toBe('asset');
    expect(warnings).toEqual([expect.stringContaining('Mind the gap')]);
  });

  test('every denial and bad argument fails the build, though the module catches it', async () => {
    const failing = [
      ...METHODS.map(({ type, method, denied }) => [type, method, denied, 'HIRA_NOT_DECLARED']),
      ...METHODS.map(({ type, method, bad }) => [type, method, bad, 'HIRA_BAD_ARGUMENT']),
      ['L0Core', 'setOutput', "'undeclared', 1", 'HIRA_UNDECLARED_OUTPUT'],
      ['L0Core', 'compilerError', "'Stop'", 'HIRA_COMPILER_ERROR'],
      ['L0AppendFile', 'write', "'ok/../../hira.json', ''", 'HIRA_BAD_PATH'],
      ['L0AppendFile', 'write', "'.hira-record.json', ''", 'HIRA_RESERVED_PATH'],
      ['L0FileReader', 'readText', "'data/../package.json'", 'HIRA_BAD_PATH'],
      ['L0FileReader', 'glob', "'../*'", 'HIRA_BAD_PATH'],
      ['L0Assets', 'emit', "'ok/..\\\\a', ''", 'HIRA_BAD_PATH'],
      ['L0CodeWriter', 'writeGlobalFn', "'function ok()', '} evil(); {'", 'HIRA_BAD_FUNCTION'],
    ].filter(([, , args]) => args !== null);
    const modules = failing.map(([type, method, args], n) =>
      moduleFor(`${method}${n}`, type, `${method}(${args})`),
    );
    const fine = moduleFor('fine', 'L0AppendFile', "write('ok/fine', '')");
    const project = createProject({ 'src/main.ts': [IMPORTS, fine, ...modules].join('\n') });
    const { diagnostics } = await build(project);
    const named = ({ message, remedy }) => /src\/main\.ts#(\w+)/.exec(`${message} ${remedy}`)?.[1];
    expect(diagnostics.map((found) => [named(found), found.code, found.location?.file])).toEqual(
      failing.map(([, method, , code], n) => [`${method}${n}`, code, 'src/main.ts']),
    );
    expect(project.exists('hira-gen')).toBe(false);
  });

  test('generated files do not depend on the order in which files load', async () => {
    // Half are scanned, and half are only known once the bundler loads them.
    const names = ['lib/a', 'lib/b', 'lib/c', 'src/d', 'src/e', 'src/f'];
    const source = (name) => `'use hira';
      import type { L0AppendFile, L0CodeWriter } from 'hira';
      export const CAPABILITY_PARAMS = { FILES: ['*'], CODE_WRITE: ['fn_module:*'] };
      export function config(files: L0AppendFile, code: L0CodeWriter) {
        files.append('lines', '', '${name}');
        files.appendToLine('lines', '', 'all:', ' ${name}');
        files.mergeJson('json', { '${name}': 1 });
        code.writeInternalFn('export function made(): void', '');
      }`;
    const orders = fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), {
      seed: 1,
      numRuns: 2,
    });
    const results = [];
    for (const order of orders) {
      const project = createProject({
        ...Object.fromEntries(order.map((name) => [`${name}.ts`, source(name)])),
        'src/main.ts': order.map((name) => `import '../${name}.ts';`).join('\n'),
      });
      const { error } = await build(project, { plugins: (hira) => [inOrder(order), hira, stripTypes()] });
      expect(error).toBeUndefined();
      results.push([
        project.generated(),
        project.read('hira-gen/.hira-record.json'),
        project.read('src/hira-env.d.ts'),
      ]);
    }
    expect(results[0][0].lines).toBe(
      `lib/a\nall: ${names.toReversed().join(' ')}\n${names.slice(1).join('\n')}\n`,
    );
    expect(results).toEqual(orders.map(() => results[0]));
  });
});

/** A plugin that holds each file back until the one before it has been parsed. */
function inOrder(names) {
  const release = [];
  const turns = names.map((_, n) => (n === 0 ? undefined : new Promise((resolve) => (release[n] = resolve))));
  const placeOf = (id) => names.findIndex((name) => id.replaceAll('\\', '/').endsWith(`/${name}.ts`));
  return {
    name: 'in-order',
    load: { order: 'pre', handler: async (id) => void (await turns[placeOf(id)]) },
    moduleParsed: ({ id }) => release[placeOf(id) + 1]?.(),
  };
}
