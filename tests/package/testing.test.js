import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { installProject } from '../helpers/packed.js';
import { tsc } from '../helpers/tsc.js';

const testWith = (runner) => `import assert from 'node:assert/strict';
import { test } from '${runner}';
import { runComponent } from 'hira/testing';

for (const component of ['greeter', './src/greeter.ts', new URL('./src/greeter.ts', import.meta.url)]) {
  test(String(component), async () => {
    const { outputs, files } = await runComponent(component, { input: { name: 'you' } });
    assert.deepEqual(outputs, { at: new Date(0) });
    assert.deepEqual(files, { 'hello.txt': 'Hello, you' });
  });
}`;

const FILES = {
  'package.json': { name: 'greeter', type: 'module', exports: { hira: './src/greeter.ts' } },
  'src/greeter.ts': `'use hira';
import type { L0AppendFile } from 'hira';
export const CAPABILITY_PARAMS = { FILES: ['hello.txt'] };
export class Input { name = 'world'; }
export const outputs = { at: new Date(0) };
export function config(input: Input, files: L0AppendFile) { files.write('hello.txt', 'Hello, ' + input.name); }`,
  'node.test.js': testWith('node:test'),
  'vitest.test.js': testWith('vitest'),
  'types.ts': `import { runComponent, type RunOptions, type RunResult } from 'hira/testing';
import type { Input, outputs } from './src/greeter.js';
const options: RunOptions = { input: { any: 1 }, files: { a: new Uint8Array() }, limits: { timeMs: 1 } };
const loose: RunResult = await runComponent('greeter', options);
loose.diagnostics.map(({ code, field, location }) => [code, field, location?.line]);
const typed = await runComponent<Input, typeof outputs>('greeter', { input: { name: 'a' } });
typed.outputs?.at satisfies Date | undefined;
// @ts-expect-error
await runComponent<Input>('greeter', { input: { name: 1 } });
// @ts-expect-error
await runComponent('greeter', { inputs: {} });`,
  'tsconfig.json': {
    compilerOptions: { strict: true, noEmit: true, skipLibCheck: false, target: 'es2022', types: [] },
  },
};

let project;
beforeAll(() => {
  project = installProject(FILES, ['vitest@4'], { keep: true });
}, 300_000);
afterAll(() => project?.remove());

test("a package's author tests it under node:test with no allow, and the process ends with nothing written", () => {
  const listing = () => [readdirSync(project.root), readdirSync(project.path('node_modules'))];
  const before = listing();
  const { stdout, stderr } = project.run(process.execPath, ['--test-reporter=tap', 'node.test.js']);
  expect(stdout).toContain('# pass 3');
  expect(stderr).toBe('');
  expect(listing()).toEqual(before);
});

test.each(['forks', 'threads'])('and under Vitest with %s', (pool) => {
  const args = ['node_modules/vitest/vitest.mjs', 'run', 'vitest.test.js', `--pool=${pool}`];
  expect(project.run(process.execPath, args).stdout).toContain('3 passed');
});

test.each(['nodenext', 'preserve'])('its types resolve under module %s', async (module) => {
  expect(await tsc(project, ['--module', module])).toBe('');
});
