import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createProject, readTree } from './helpers/project.js';

const { runComponent } = createRequire(import.meta.url)('../dist/testing.js');

const MAKER = `'use hira';
import type { L0AppendFile, L0Assets, L0CodeReader, L0CodeWriter, L0Core, L0Env, L0FileReader } from 'hira';
export const CAPABILITY_PARAMS = {
  FILES: ['*.txt', '*.json'], READ_FILES: ['notes/*'], ENV: ['STAGE'], ASSETS: ['*.bin'],
  CODE_READ: ['fn:*'], CODE_WRITE: ['fn_module:hello', 'import:zod'],
};
export class Input { file = 'list.txt'; ports = { low: 1024, high: 2048 } }
export const outputs = { url: '', seen: {} };
export function config(input: Input, core: L0Core, files: L0AppendFile, reader: L0FileReader, env: L0Env,
  assets: L0Assets, code: L0CodeReader, writer: L0CodeWriter) {
  console.warn('making', input.file);
  files.append(input.file, 'b', 'second');
  files.append(input.file, 'a', 'first');
  files.mergeJson('a.json', { a: 1 });
  for (const [key, port] of Object.entries(input.ports))
    if (port < 1024) core.compilerError('Too low', { field: 'ports.' + key });
  core.setOutput('url', assets.emit('a b.bin', new Uint8Array([1, 2])));
  core.setOutput('seen', {
    notes: reader.glob('notes/*'), first: reader.readText('notes/a'), stage: env.get('STAGE'),
    functions: code.listFns().map(({ name }) => name), user: core.usersModuleName(),
  });
  writer.importName('zod', 'z');
  writer.writeInternalFn('export function hello()', 'return ' + writer.importName('zod', 'z') + ';');
}`;
const ECHO = `'use hira';
export class Input { kept = 'default'; }
export const outputs = { input: {} };
/** @param {Input} input @param {import('hira').L0Core} core */
export function config(input, core) { core.setOutput('input', { ...input }); }`;

const project = createProject(
  {
    'package.json': { name: 'mine', type: 'module', exports: { './maker': { hira: './src/maker.ts' } } },
    'hira.json': { include: ['src/**', 'node_modules/**'] },
    'notes/a': 'on disk',
    'src/maker.ts': MAKER,
    'src/echo.js': ECHO,
    'src/blocks.ts': `export namespace one { 'use hira'; export class Input {} export const outputs = 1; }
      export namespace silent { 'use hira'; export class Input {} }
      namespace hidden { 'use hira'; export class Input {} }
      export namespace top { 'use hira'; export const outputs = 3; }`,
    'src/index.ts': `export * from './blocks'; export * as echo from './echo.js';`,
    'src/broken.ts': `'use hira';\nexport class Input {`,
    'src/thrower.ts': `'use hira';\nexport class Input {}\nexport function config() {\n  throw new Error('no');\n}`,
    'src/spinner.ts': `'use hira'; export class Input {} export function config() { for (;;); }`,
    'node_modules/theirs/package.json': { name: 'theirs', exports: './maker.ts' },
    'node_modules/theirs/maker.ts': `'use hira'; import type { L0AppendFile } from 'hira';
      export const CAPABILITY_PARAMS = { FILES: ['x'] }; export class Input {}
      export function config(files: L0AppendFile) { files.write('x', 'y'); }`,
  },
  { keep: true },
);
afterAll(project.remove);

const run = (component, options) => runComponent(component, { root: project.root, ...options });
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

describe('runComponent', () => {
  test('gives outputs, logs and effects, and leaves the disk alone', async () => {
    const tree = () =>
      ['src', 'notes', 'hira-gen', 'node_modules/.cache'].map((folder) => readTree(project.path(folder)));
    const before = tree();
    const result = await run('./src/maker.ts', {
      files: { './notes/a': '\uFEFFvirtual', 'notes/b': new Uint8Array(1) },
      env: { STAGE: 'test' },
      functions: 'export function find(id: string) {}',
      moduleName: 'shop',
      base: '/site/',
    });
    const local = result.imports[0]?.local;
    expect(result).toMatchObject({ ok: true, diagnostics: [] });
    expect(result.outputs).toEqual({
      url: '/site/a%20b.bin',
      seen: {
        notes: ['notes/a', 'notes/b'],
        first: 'virtual',
        stage: 'test',
        functions: ['find'],
        user: 'shop',
      },
    });
    expect(result.logs).toEqual([{ level: 'warn', text: 'making list.txt', module: 'src/maker.ts#maker' }]);
    expect(result.files).toEqual({ 'a.json': '{\n  "a": 1\n}\n', 'list.txt': 'a\nfirst\nb\nsecond\n' });
    expect(result.assets).toStrictEqual({ 'a b.bin': new Uint8Array([1, 2]) });
    expect(result.imports).toEqual([{ specifier: 'zod', name: 'z', local }]);
    expect(result.functions).toEqual([
      { name: 'hello', scope: 'module', exported: true, code: `function hello() {\nreturn ${local};\n}` },
    ]);
    expect(tree()).toEqual(before);
  });

  test('gives each run its own surroundings, also when they overlap', async () => {
    const surroundings = [
      {},
      { files: { 'notes/a': 'one' } },
      { files: { 'notes/a': 'two' } },
      { env: { STAGE: 'x' } },
      {},
    ];
    const results = await Promise.all(surroundings.map((options) => run('src/maker.ts', options)));
    expect(results.map(({ outputs: { seen } }) => seen.first ?? seen.stage)).toEqual([
      undefined,
      'one',
      'two',
      'x',
      undefined,
    ]);
  });

  test('input crosses exactly, and stays text', async () => {
    const shared = new Map([[1n, new Date(5)]]);
    const text = "'use hira'; */ `${x}` </script> \u2028 \ud800";
    const input = {
      a: shared,
      b: shared,
      zero: -0,
      nothing: undefined,
      [text]: text,
      ['__proto__']: { x: 1 },
    };
    const { outputs } = await run('./src/echo.js', { input });
    expect(Object.entries(outputs.input)).toEqual([['kept', 'default'], ...Object.entries(input)]);
    expect(outputs.input.a).toBe(outputs.input.b);
  });

  test('a failed run has diagnostics with their fields and logs, and no effects', async () => {
    const result = await run('./src/maker.ts', { input: { ports: { low: 1, high: 2 } } });
    expect(result).toMatchObject({ ok: false, outputs: undefined, logs: [{ text: 'making list.txt' }] });
    expect([result.files, result.assets, result.functions]).toEqual([{}, {}, []]);
    expect(result.diagnostics).toMatchObject([
      { code: 'HIRA_COMPILER_ERROR', severity: 'error', field: 'ports.low' },
      { field: 'ports.high' },
    ]);
  });

  test.each([
    ['./src/maker.ts', { input: { file: 'a.sh' } }, 'HIRA_NOT_DECLARED', 'src/maker.ts'],
    ['./src/maker.ts', { functions: 'function hello() {}' }, 'HIRA_NAME_CLASH', 'hira-test.ts'],
    ['./src/broken.ts', {}, 'HIRA_SYNTAX', 'src/broken.ts'],
    ['./src/thrower.ts', {}, 'HIRA_EXCEPTION', 'src/thrower.ts'],
  ])('%s with %j reports %s', async (component, options, code, file) => {
    expect((await run(component, options)).diagnostics).toMatchObject([{ code, location: { file } }]);
  });

  test('finds a component by URL, by its own package, by block and through a barrel', async () => {
    const url = pathToFileURL(project.path('src/maker.ts'));
    for (const component of [url, url.href, project.path('src/maker.ts'), 'mine/maker'])
      expect((await run(component)).ok).toBe(true);
    for (const file of ['./src/blocks.ts', './src']) {
      expect(await run(file, { name: 'one' })).toMatchObject({ ok: true, outputs: 1 });
      expect(await run(file, { name: 'silent' })).toMatchObject({ diagnostics: [], outputs: undefined });
    }
    expect((await run('./src', { name: 'echo' })).outputs).toEqual({ input: { kept: 'default' } });
  });

  test("bundles runtimes, which may call the user's functions", async () => {
    project.write({
      'src/job.ts': `'use hira'; import type { L0RuntimeCreator } from 'hira';
        export const CAPABILITY_PARAMS = { RUNTIME: ['job'] }; export class Input {}
        export function config(runtimes: L0RuntimeCreator) {
          runtimes.add('job', 'console.log(' + runtimes.importExport('job', 'handler') + '());');
        }`,
    });
    const result = await run('./src/job.ts', { functions: 'export const handler = (): number => 6 * 7;' });
    expect([result.diagnostics, result.files, project.exists('hira-gen')]).toEqual([[], {}, false]);
    project.write({ 'job.mjs': result.runtimes.job });
    expect(execFileSync(process.execPath, [project.path('job.mjs')], { encoding: 'utf8' })).toContain('42');
    expect(codesOf(await run('./src/job.ts'))).toEqual(['HIRA_RUNTIME_NO_EXPORT']);
  });

  test('sees an edit to a helper', async () => {
    project.write({
      'src/edited.ts': `'use hira'; import { n } from './n'; export class Input {} export const outputs = n;`,
    });
    for (const n of [1, 2]) {
      project.write({ 'src/n.ts': `export const n = ${n};` });
      expect((await run('./src/edited.ts')).outputs).toBe(n);
    }
  });

  test.each([
    ['./src/nope.ts', {}, 'Cannot find ./src/nope.ts'],
    ['./src/blocks.ts', {}, 'it has one, silent, hidden'],
    ['./src/blocks.ts', { name: 'hidden' }, 'hidden is not exported'],
    ['./src/blocks.ts', { name: 'top' }, 'top is a top-level module'],
    ['./src/blocks.ts', { name: 'two' }, 'does not export two'],
    ['./src/echo.js', { inputs: {} }, 'cannot take inputs: there is no such option'],
    ['./src/echo.js', { input: { a: [() => {}] } }, 'input.a[0] is a function'],
    ['./src/echo.js', { moduleName: 'a {' }, 'must be an identifier'],
    ['./src/echo.js', { files: { '../a': '' } }, 'the file "../a"'],
    ['./src/echo.js', { env: { PORT: 80 } }, 'an object of strings'],
    [undefined, {}, 'a path, a file URL or a package specifier'],
  ])('rejects %s with %j', async (component, options, message) => {
    await expect(run(component, options)).rejects.toThrow(message);
  });

  test('applies the policy and the limits as a build does', async () => {
    expect((await run('theirs')).diagnostics).toMatchObject([
      { message: expect.stringContaining('theirs#maker') },
    ]);
    expect((await run('theirs', { allow: { 'theirs#maker': { FILES: ['x'] } } })).files).toEqual({ x: 'y' });
    const strict = { deny: { '*': { ENV: ['STAGE'] } }, limits: { timeMs: 200 } };
    expect((await run('./src/maker.ts', strict)).diagnostics).toMatchObject([
      { message: expect.stringContaining('STAGE') },
    ]);
    expect(codesOf(await run('./src/spinner.ts', strict))).toEqual(['HIRA_TIME_LIMIT']);
  });

  test('runs, and stops an endless loop, while timers are faked', async () => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    expect(codesOf(await run('./src/spinner.ts', { limits: { timeMs: 100 } }))).toEqual(['HIRA_TIME_LIMIT']);
  });
});
