import { expect, onTestFinished, test, vi } from 'vitest';
import { Project } from '../../src/build/project.ts';
import { Sandbox } from '../../src/sandbox/sandbox.ts';
import { decode } from '../../src/values/codec.ts';
import { packageOf } from '../doors/project.js';
import { createProject } from '../helpers/project.js';

const NAMES = ['a', 'b', 'c', 'd'];

/** Builds four modules that import `lib`, together and then one by one, and holds the two to the same results. */
async function build(library, moduleOf, { files = {}, env = {} } = {}) {
  const modules = NAMES.map((name) => [`src/${name}.js`, `'use hira';\n${moduleOf(name)}`]);
  const { root } = createProject({
    'package.json': { type: 'module', dependencies: { lib: '*' } },
    ...packageOf('lib', library),
    ...Object.fromEntries(modules),
    ...files,
  });
  const open = () => Project.open(root, {}, { persistent: false, env: () => env });
  const resultOf = async (project, file) => {
    const { runs, diagnostics } = await project.compile(file);
    const [{ outputs, logs, reads }] = runs;
    return {
      value: outputs && decode(outputs),
      logs,
      diagnostics,
      reads: reads.map(({ key }) => key).sort(),
    };
  };
  const [shared, single] = await Promise.all([open(), open()]);
  try {
    const together = await Promise.all(modules.map(([file]) => resultOf(shared, file)));
    // In a new worker, each loads its imports itself.
    for (const [index, [file]] of modules.entries()) {
      expect(together[index]).toEqual(await resultOf(single, file));
      await single.close();
    }
    return together;
  } finally {
    await Promise.all([shared.close(), single.close()]);
  }
}

const valuesOf = (results) => results.map(({ value }) => value);
const reading = (code) => () => `import * as lib from 'lib';\nexport const outputs = ${code};`;

test('each module has the state, the patches and the log of a library that it has loaded alone', async () => {
  const library = `console.log('loading'); Array.prototype.calls = 0; export const seen = [Math.sin(1) > 0];`;
  const results = await build(library, (name) =>
    reading(`[lib.seen.push('${name}'), lib.seen, ++Array.prototype.calls]`)(),
  );
  expect(valuesOf(results)).toEqual(NAMES.map((name) => [2, [true, name], 1]));
  expect(results[3].logs).toMatchObject([{ text: 'loading', module: 'src/d.js#d' }]);
});

test("a library's promise jobs and timers wait for the module's own code", async () => {
  const library = `export const log = []; setTimeout(() => log.push('timer')); Promise.resolve().then(() => log.push('job'));`;
  const moduleOf = () => `${reading('lib.log')()}
    lib.log.push('module');
    export const config = () => new Promise((done) => setTimeout(done, 5));`;
  expect(valuesOf(await build(library, moduleOf))).toEqual(NAMES.map(() => ['module', 'job', 'timer']));
});

test('a library that awaits has finished before the module starts', async () => {
  const library = `export const value = await new Promise((done) => setTimeout(done, 5, 'late'));`;
  expect(valuesOf(await build(library, reading('lib.value')))).toEqual(NAMES.map(() => 'late'));
});

test("random numbers that a library draws as it loads are its module's own", async () => {
  const values = valuesOf(
    await build(`export const id = Math.random();`, reading('[lib.id, Math.random()]')),
  );
  expect(new Set(values.flat()).size).toBe(8);
});

test('a library that reads the clock as it loads keeps each of its modules out of the cache', async () => {
  const results = await build(`export const isLate = Date.now() > 0;`, reading('lib.isLate'));
  for (const { reads } of results) expect(reads).toContainEqual(expect.stringMatching(/^clock/));
});

test('a library sees a variable only under the grant of the module that loads it', async () => {
  const moduleOf = (name) =>
    `${name === 'c' ? '' : `export const CAPABILITY_PARAMS = { ENV: ['TOKEN'] };`}\n${reading('lib.token')()}`;
  const results = await build(`export const token = process.env.TOKEN ?? 'absent';`, moduleOf, {
    env: { TOKEN: 'secret' },
  });
  expect(valuesOf(results)).toEqual(['secret', 'secret', 'absent', 'secret']);
});

test('a library that reads a file as it loads fails for the module without the grant', async () => {
  const library = `import { readFileSync } from 'node:fs'; export const text = readFileSync('note.txt', 'utf8');`;
  const moduleOf = (name) =>
    `${name === 'b' ? '' : `export const CAPABILITY_PARAMS = { READ_FILES: ['note.txt'] };`}\n${reading('lib.text')()}`;
  const results = await build(library, moduleOf, { files: { 'note.txt': 'secret' } });
  expect(valuesOf(results)).toEqual(['secret', undefined, 'secret', 'secret']);
  expect(results[1].diagnostics).toMatchObject([{ code: 'HIRA_NOT_DECLARED' }]);
});

test('an error in a library names each module, and the imports that lead from it', async () => {
  const results = await build(`await import('absent');`, reading('Object.keys(lib)'));
  NAMES.forEach((name, index) =>
    expect(results[index].diagnostics[0].message).toContain(`through: src/${name}.js`),
  );
});

test("a component's library cannot start a run of its own while it loads", async () => {
  const library = `const { start, define, preload } = Function('return hira')();
    export const errors = [start, define, preload].map((call) => { try { call(() => {}, '{}'); } catch (error) { return error.message; } });`;
  const part = `'use hira'; import { errors } from 'lib'; export class Input {} export const outputs = errors;`;
  const moduleOf = () => `import * as part from './part.js';
    export const outputs = part.outputs;
    /** @param {part.Input} input */
    export function config(input) {}`;
  const [first] = valuesOf(await build(library, moduleOf, { files: { 'src/part.js': part } }));
  expect(first).toEqual(Array(3).fill('Module code cannot call the hira runtime'));
});

/** Gives a function that edits a module which imports `lib`, and runs it again in the same worker. */
async function editing(library, files = {}) {
  const project = createProject({
    'package.json': { type: 'module', dependencies: { lib: '*' } },
    ...packageOf('lib', library),
    ...files,
  });
  const opened = await Project.open(project.root, {}, { persistent: false, env: () => ({}) });
  onTestFinished(() => opened.close());
  let edits = 0;
  return async (code, changes = {}) => {
    const grant = `export const CAPABILITY_PARAMS = { READ_FILES: ['note.txt'] };`;
    project.write({ ...changes, 'src/a.js': `'use hira';\n${grant}\n${reading(`[${code}, ${++edits}]`)()}` });
    opened.refresh();
    const [{ outputs }] = (await opened.compile('src/a.js')).runs;
    return outputs && decode(outputs)[0];
  };
}

test('a later build has the library as it has just loaded, also after a failed run', async () => {
  const run = await editing(`export const list = Array.from({ length: 500_000 }, (_, n) => n);`);
  for (let edit = 0; edit < 3; edit++) expect(await run('lib.list.pop()')).toBe(499_999);
  expect(await run('lib.list.pop().no.such')).toBeUndefined();
  expect(await run('lib.list.pop()')).toBe(499_999);
});

test('a later build sees a change to the file that a library reads as it loads', async () => {
  const library = `import { readFileSync } from 'node:fs'; export const text = readFileSync('note.txt', 'utf8');`;
  const run = await editing(library, { 'note.txt': 'first' });
  for (let edit = 0; edit < 3; edit++) expect(await run('lib.text')).toBe('first');
  expect(await run('lib.text', { 'note.txt': 'second' })).toBe('second');
});

test('a later build is not told the time of an earlier one', async () => {
  const run = await editing(`export const loadedAt = Date.now();`);
  for (let edit = 0; edit < 4; edit++) {
    const before = Date.now();
    expect(await run('lib.loadedAt')).toBeGreaterThanOrEqual(before);
  }
});

/** Runs one file for each text, all at once, and gives what their macro calls are replaced with. */
async function expand(texts, files) {
  const names = texts.map((_, index) => `src/caller${index}.js`);
  const { root } = createProject({
    'package.json': { type: 'module', dependencies: { lib: '*', other: '*' } },
    ...Object.fromEntries(names.map((name, index) => [name, texts[index]])),
    ...files,
  });
  const project = await Project.open(root, {}, { persistent: false });
  onTestFinished(() => project.close());
  const results = await Promise.all(names.map((name) => project.compile(name)));
  const rewritten = await Promise.all(results.map((result) => project.rewrite(result)));
  return rewritten.map(({ code }) => code.match(/"[^"]*"/g).map((text) => JSON.parse(text)));
}

const calling = (specifier, name) =>
  `import { ${name} } from '${specifier}' with { type: 'macro' }; use(${name}());`;

test("files that use different exports of a macro package share its loading, and nothing of each other's calls", async () => {
  const library = `const calls = []; export const a = () => calls.push('a') + ' a', b = () => calls.push('b') + ' b';`;
  const run = vi.spyOn(Sandbox.prototype, 'run');
  const texts = [calling('lib', 'a'), calling('lib', 'b'), calling('lib', 'b') + calling('lib', 'a')];
  expect(await expand(texts, packageOf('lib', library))).toEqual([['1 a'], ['1 b'], ['1 b', '2 a']]);
  const shared = run.mock.calls.map(([job]) =>
    job.scripts.slice(0, job.sharedScripts).map(({ hash }) => hash),
  );
  expect(shared[0]).toHaveLength(2);
  expect(shared).toEqual(Array(3).fill(shared[0]));
});

test('a macro package that loads ahead cannot change a built-in for the other macros of a file', async () => {
  const files = {
    ...packageOf(
      'lib',
      `const done = Reflect.set(Array.prototype, 'mark', 1); export const a = () => String(done);`,
    ),
    ...packageOf('other', `export const b = () => String([].mark);`),
  };
  const both = calling('lib', 'a') + calling('other', 'b');
  const alone = calling('lib', 'a');
  expect(await expand([alone, both, alone, both, both], files)).toEqual([
    ['true'],
    ['false', 'undefined'],
    ['true'],
    ['false', 'undefined'],
    ['false', 'undefined'],
  ]);
});
