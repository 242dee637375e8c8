import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import createPlugin from 'extism';
import { describe, expect, test } from 'vitest';
import { decode } from '../../src/values/codec.ts';
import { folderOf, write } from '../config/folder.js';
import { component, hira, projectWith, read, user } from './hira.js';

const own = () =>
  folderOf({ 'src/deploy.ts': component({ FILES: ['hello.txt'] }), 'src/site.ts': user('./deploy.ts') });

describe('hira build', () => {
  test('writes the files, and --check writes none and fails while they are stale', async () => {
    const root = own();
    const stale = { code: 1, stderr: expect.stringMatching(/HIRA_STALE[^]*hira-gen\/hello\.txt/) };
    expect(await hira(root, 'build --check')).toMatchObject(stale);
    expect(existsSync(join(root, 'hira-gen'))).toBe(false);

    expect(await hira(root, 'build')).toEqual({
      code: 0,
      stdout: '1 module, 1 file changed:\n  hira-gen/hello.txt\n',
      stderr: '[src/deploy.ts#deploy] deploying\n[src/deploy.ts#deploy] \\u001b[2J\n',
    });
    expect(await hira(root, 'build --check')).toMatchObject({
      code: 0,
      stdout: '1 module, all files up to date.\n',
    });

    write(root, { 'src/site.ts': '' });
    expect(await hira(root, 'build --check')).toMatchObject(stale);
    expect(read(root, 'hira-gen/hello.txt')).toBe('hello\n');
  });

  test('each refusal names the command that lifts it', async () => {
    const root = projectWith(
      { FILES: ['*.txt'], ENV: ['A'] },
      { 'hira.json': { allow: { 'acme#deploy': { FILES: ['a.txt'] } } } },
    );
    for (const expected of ['HIRA_ASKS_FOR_MORE', 'HIRA_NOT_ALLOWED']) {
      const { code, stderr } = await hira(root, 'build');
      expect([code, stderr]).toEqual([1, expect.stringContaining(expected)]);
      expect(existsSync(join(root, 'hira-gen'))).toBe(false);
      expect((await hira(root, /run: npx hira (.*)/.exec(stderr)[1])).code).toBe(0);
    }
    expect((await hira(root, 'build')).code).toBe(0);
  });

  test("deny wins over the project's own module, when the request is used", async () => {
    const root = own();
    await hira(root, 'deny * FILES HELLO.*');
    expect(await hira(root, 'build')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('HIRA_DENIED'),
    });
  });
});

describe('hira expand', () => {
  test('prints the rewritten file, and generates nothing', async () => {
    const root = own();
    const { code, stdout } = await hira(join(root, 'src'), 'expand site.ts');
    expect([code, stdout.trim()]).toEqual([0, 'export const outputs = {"answer":42};']);
    expect(existsSync(join(root, 'hira-gen'))).toBe(false);
  });

  test('--entrypoint shows the order of the calls', async () => {
    const { stdout } = await hira(own(), 'expand src/site.ts --entrypoint');
    expect(stdout).toMatch(/^\/\/ src\/site\.ts#site\n[^]*config\(step0[^]*config\(step1/);
  });

  test.each([
    ['expand src/missing.ts', 'HIRA_UNREADABLE_SOURCE'],
    ['expand src/deploy.ts --entrypoint', 'HIRA_NOTHING_TO_EXPAND'],
  ])('`hira %s` fails', async (line, code) => {
    expect(await hira(own(), line)).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(code),
    });
  });

  test('--wasm saves a module that plain Extism links to the engine and runs', async () => {
    const root = folderOf({
      'src/double.ts': `'use hira';
export class Input { n = 0; }
export function config(input: Input) { console.log(input.n * 2); }`,
      'src/engine.ts': `'use hira';
import * as double from './double.ts';
export const outputs = { answer: 6n * 7n };
export function config(input: double.Input) { input.n = 4; }`,
    });
    expect((await hira(root, 'expand src/engine.ts --wasm out')).code).toBe(0);
    const saved = (name) => new Uint8Array(readFileSync(join(root, 'out', name)));
    const messages = [];
    const ask = (_, start, length) => {
      messages.push(JSON.parse(Buffer.from(memory.buffer, start, length).toString()));
      return 0;
    };
    const wasm = [
      { name: 'hira-engine', data: saved('engine.wasm') },
      { name: 'main', data: saved('engine.module.wasm') },
    ];
    const plugin = await createPlugin(
      { wasm },
      { functions: { hira: { ask, take() {}, send() {}, calculate() {}, reserve() {} } } },
    );
    const { memory } = (await plugin.getInstance()).exports;
    await plugin.call('run');
    expect(messages.slice(0, -1)).toEqual([
      ['step', 0],
      ['step', 1],
      ['log', 'info', '8'],
    ]);
    expect(messages.at(-1)[0]).toBe('done');
    expect(decode(messages.at(-1)[1])).toEqual({ answer: 42n });
  });
});
