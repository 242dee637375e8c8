import { createRequire } from 'node:module';
import Ajv from 'ajv/dist/2020.js';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { buildWithRollup } from '../helpers/bundlers.js';
import { buildExample, copyExample, startRpcServer } from '../helpers/examples.js';
import { run } from '../helpers/packed.js';
import { tsc } from '../helpers/tsc.js';

const { runComponent } = createRequire(import.meta.url)('../../dist/testing.js');

const MISUSE = `import { createClient } from '../hira-gen/client.ts';
// @ts-expect-error
createClient('').addTask('a', { priority: 'urgent' });
// @ts-expect-error
(await createClient('').findTask(1)).title;`;

const project = copyExample('rpc', { 'src/misuse.ts': MISUSE }, { keep: true });
let server;
beforeAll(async () => {
  await buildExample(project);
  server = await startRpcServer(project);
}, 60_000);
afterAll(async () => {
  await server?.stop();
  project.remove();
});

async function call(name, body, init) {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(`${server.url}/${name}`, { method: 'POST', headers, body, ...init });
  return [response.status, await response.json()];
}

test('the TypeScript client calls the server, and its types hold', async () => {
  const { stdout } = run(project.root, process.execPath, ['dist/demo.js'], { env: { PORT: server.port } });
  expect(stdout).toBe("[ 'Water the ferns' ]\n404 There is no task 999\n");
  expect(await tsc(project)).toBe('');
});

test.each([
  ['addTask', '{}', 'addTask.title: missing'],
  ['addTask', '{"title":1}', 'addTask.title: expected string'],
  ['addTask', '{"title":"","details":{"tags":["a",2]}}', 'addTask.details.tags[1]: expected string'],
  [
    'addTask',
    '{"title":"","details":{"priority":"x"}}',
    'addTask.details.priority: expected "low" or "normal" or "high"',
  ],
  ['addTask', '{"title":"","details":{"id":7}}', 'addTask.details.id: not expected'],
  ['addTask', '{"title":"","constructor":1}', 'addTask.constructor: not expected'],
  ['findTask', '{"id":1e999}', 'findTask.id: expected number'],
  ['listTasks', '[]', 'listTasks: expected object'],
  ['listTasks', 'null', 'listTasks: expected object'],
  ['listTasks', '{', 'The body is not JSON'],
])('%s refuses %s', async (name, body, error) => {
  expect(await call(name, body)).toEqual([400, { error }]);
});

test('only a POST of JSON to an exported function is served', async () => {
  const calls = [
    call('config', '{}'),
    call('toString', '{}'),
    call('listTasks', undefined, { method: 'GET' }),
    call('listTasks', '{}', { headers: {} }),
    call('listTasks', ' '.repeat(2 ** 20 + 1)),
  ];
  expect((await Promise.all(calls)).map(([status]) => status)).toEqual([404, 404, 405, 415, 413]);
});

test('the OpenAPI document describes what the server takes and answers', async () => {
  const { openapi, paths, components } = JSON.parse(project.read('hira-gen/openapi.json'));
  expect([openapi, ...Object.keys(paths)]).toEqual([
    '3.1.0',
    '/addTask',
    '/listTasks',
    '/findTask',
    '/completeTask',
  ]);
  const fits = ({ content }, value) =>
    new Ajv({ strict: false }).validate({ ...content['application/json'].schema, components }, value);
  const { requestBody, responses } = paths['/addTask'].post;
  const args = { title: 'a', details: { tags: ['b'] } };
  const [, task] = await call('addTask', JSON.stringify(args));
  expect([fits(requestBody, args), fits(responses[200], task)]).toEqual([true, true]);
  expect([fits(requestBody, {}), fits(responses[200], { ...task, priority: 1 })]).toEqual([false, false]);
});

test('Rollup builds it too', async () => {
  const generated = project.generated();
  const { error, code } = await buildWithRollup(project);
  expect(error).toBeUndefined();
  expect(code).toContain('function dispatch(');
  expect(code).not.toContain('TSTypeReference');
  expect(project.generated()).toEqual(generated);
});

test.each([
  ['f(at: Date): void', 'f: the parameter `at` uses `Date`'],
  ['f(a: { run(): void }): void', 'uses `run(): void`'],
  ['f(a: Nested): void', 'uses `bigint`'],
  ['f(): Promise<Map<string, number>>', 'f: the result uses `Map<string, number>`'],
  ['f(a = 1): void', '`a` needs a type annotation'],
  ['f()', 'the result needs a type annotation'],
  ['f(...all: string[]): void', '`...all` needs a plain name'],
  ['f(aB: 1, a_b: 1): void', '`a_b` would be the same as `aB` in Python'],
  ['f(a: Client): void', 'a type named `Client`'],
])('%s is a compiler error', async (signature, message) => {
  const { diagnostics } = await runComponent('./src/rpc', {
    root: project.root,
    input: { types: 'src/types.ts' },
    files: { 'src/types.ts': 'interface Nested { n: bigint[] } type Client = string;' },
    functions: `export function ${signature} {}`,
  });
  expect(diagnostics).toMatchObject([
    { code: 'HIRA_COMPILER_ERROR', message: expect.stringContaining(message) },
  ]);
});
