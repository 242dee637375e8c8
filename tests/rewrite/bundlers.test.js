import { createRequire } from 'node:module';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { describe, expect, test } from 'vitest';
import { BUNDLERS, buildWithRollup, stripTypes } from '../helpers/bundlers.js';
import { CASES, loadCase, transcriptOf } from '../helpers/cases.js';
import { createProject } from '../helpers/project.js';

const typescript = createRequire(import.meta.url)('@rollup/plugin-typescript');

function tsc(project, target) {
  // A small library and no checking keep tsc quick.
  const compilerOptions = {
    target,
    module: 'preserve',
    moduleResolution: 'bundler',
    rootDir: 'src',
    types: [],
    noCheck: true,
    lib: ['es5'],
  };
  project.write({ 'tsconfig.json': { compilerOptions, include: ['src'] } });
  return typescript({ tsconfig: project.path('tsconfig.json'), filterRoot: project.root });
}

const APP = {
  'src/main.ts': `import type { L0AppendFile } from 'hira';
import { site } from './site';

export namespace note {
  'use hira';
  export const CAPABILITY_PARAMS = { FILES: ['note.txt'] };
  export async function config(files: L0AppendFile) {
    files.write('note.txt', 'first');
  }
}

console.log(site.outputs.n, 'marker');`,
  'src/site.ts': "export namespace site {\n  'use hira';\n  export const outputs = { n: 6 * 7 };\n}",
};

function positionOf(code, text) {
  const before = code.slice(0, code.search(text)).split('\n');
  return { line: before.length, column: before.at(-1).length };
}

function expectExactMap({ code, map }) {
  const found = originalPositionFor(new TraceMap(map), positionOf(code, /['"]marker/));
  expect(found).toMatchObject({
    source: expect.stringMatching(/src\/main\.ts$/),
    ...positionOf(APP['src/main.ts'], /'marker/),
  });
}

describe.each(BUNDLERS)('%s', (_, build) => {
  test("the bundle's source map is exact", async () => {
    expectExactMap(await build(createProject(APP), { sourcemap: true }));
  });

  test('a failed build leaves the generated files as they were', async () => {
    const project = createProject(APP);
    await build(project);
    const main = APP['src/main.ts'].replace('first', 'second');
    // The scanned modules succeed here: the failure comes later, from one that the bundler loads.
    project.write({
      'src/main.ts': `${main}\nimport '../late';`,
      'late.ts': "'use hira';\nexport const outputs = missing;",
    });
    expect((await build(project)).diagnostics).toMatchObject([{ code: 'HIRA_MISSING_GLOBAL' }]);
    expect(project.generated()).toEqual({ 'note.txt': 'first' });
    project.write({ 'src/main.ts': main });
    await build(project);
    expect(project.generated()).toEqual({ 'note.txt': 'second' });
  });

  test('the files of a module outside scan go once nothing loads it', async () => {
    const project = loadCase('outside-scan');
    await build(project);
    await build(project);
    expect(Object.keys(project.generated())).toEqual(['scanned.txt', 'text.js']);
    project.write({ 'src/main.ts': 'console.log(1);' });
    await build(project);
    expect(Object.keys(project.generated())).toEqual(['scanned.txt']);
  });

  test('a file without the directive is never parsed', async () => {
    const project = createProject({
      ...APP,
      'src/flow.js': 'this is not JavaScript, and mentions use hira only in passing',
    });
    expect(await (await build(project)).run()).toBe('42 marker\n');
  });

  test("an error carries the user's place, and none of hira's frames", async () => {
    const project = createProject({ 'src/main.ts': "'use hira';\nexport const outputs = JSON.parse('{');" });
    const { error } = await build(project);
    const own = error.errors?.[0] ?? error;
    expect(own).toMatchObject({
      pluginCode: 'HIRA_EXCEPTION',
      loc: { file: project.path('src/main.ts'), line: 2 },
    });
    expect(own.frame).toContain('> 2 | export const outputs');
    expect(`${own.message}${own.stack}`).not.toMatch(/dist\/|\$hira/);
  });
});

describe.each([
  ['first', (hira, other) => [hira, other]],
  ['last', (hira, other) => [other, hira]],
])('listed %s in Rollup', (place, arrange) => {
  const names =
    place === 'first' ? ['blocks', 'files', 'two-worlds'] : ['order', 'written', 'error-founding'];
  test.each(names)('beside @rollup/plugin-typescript, %s gives the same result', async (name) => {
    const project = loadCase(name);
    const outcome = await buildWithRollup(project, {
      plugins: (hira) => arrange(hira, tsc(project, 'es2022')),
    });
    await expect(await transcriptOf(project, outcome)).toMatchFileSnapshot(`${CASES}/${name}/expected.txt`);
    expect(outcome.code ?? '').not.toMatch(/BUILD_TIME|use hira/);
  });

  test.each([
    ['@rollup/plugin-typescript', (project) => tsc(project, 'es2017')],
    ['a plugin that transforms', stripTypes],
  ])('beside %s, the source map is exact', async (_, other) => {
    const project = createProject(APP);
    const outcome = await buildWithRollup(project, {
      sourcemap: true,
      plugins: (hira) => arrange(hira, other(project)),
    });
    expect(await outcome.run()).toBe('42 marker\n');
    expect(outcome.code).not.toContain('note.txt');
    expectExactMap(outcome);
  });
});

test("tsc's temporaries for an old target keep no build-time code in the bundle", async () => {
  const project = createProject({
    'src/main.ts': `const table: Record<string, string[]> = {};
(table.first ??= []).push('BUILD_TIME');
const { first, ...rest } = table;
export namespace site {
  'use hira';
  export const outputs = { size: first.length };
}
console.log(site.outputs?.size ?? 0);`,
  });
  const outcome = await buildWithRollup(project, { plugins: (hira) => [hira, tsc(project, 'es2015')] });
  expect(await outcome.run()).toBe('1\n');
  expect(outcome.code).not.toContain('BUILD_TIME');
});
