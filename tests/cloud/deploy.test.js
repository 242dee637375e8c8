import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { run } from '../helpers/packed.js';
import { createProject } from '../helpers/project.js';
import { BIN, node } from '../runtimes/project.js';
import { file, using } from '../std/modules.js';
import { localEnv, SDK } from './local.js';
import { startMock } from './mock.js';

const RUNTIME = 'hira-gen/runtimes/deploy.mjs';
const OLD = JSON.stringify({ Metadata: { Hira: {} }, Resources: { Old: { Type: 'T' } } });
const RISKY = {
  A: { Action: 'Add' },
  B: { Action: 'Modify', Replacement: 'False' },
  C: { Action: 'Modify', Replacement: 'True' },
  D: { Action: 'Modify', Replacement: 'Conditional' },
  E: { Action: 'Remove' },
};

let project;

beforeAll(() => {
  const many = "Object.fromEntries(Array.from({ length: 501 }, (_, n) => ['R' + n, { Type: 'T' }]))";
  const source = file(using('site', 'web'), using('stack', 'huge', { name: "'huge'", resources: many }));
  project = createProject({ 'src/a.ts': source, 'dist/index.html': 'page' }, { packages: SDK, keep: true });
  run(project.root, process.execPath, [BIN, 'build']);
});

afterAll(() => project.remove());

async function setUp(state) {
  const mock = Object.assign(await startMock(), state);
  const env = localEnv(mock.url, { AWS_REGION: 'eu-west-1' });
  async function deploy(args = [], { cwd = project.root, more } = {}) {
    mock.writes.length = 0;
    const { code, stdout, stderr } = await node(cwd, [project.path(RUNTIME), '--stack=app', ...args], {
      env: { ...env, ...more },
    });
    return { code, output: stdout + stderr, writes: [...mock.writes] };
  }
  return { mock, env, deploy };
}

const ending = (code, words, writes) => ({
  code,
  output: expect.stringContaining(words),
  ...(writes && { writes }),
});

test('a failed creation names the first failing resource, and the next run starts afresh', async () => {
  const { mock, deploy } = await setUp({ changes: { WebFiles: { Action: 'Add' } }, failing: 'WebFiles' });
  const cause = 'First failure: WebFiles (T, from src/a.ts#web): The name is taken';
  expect(await deploy()).toEqual(
    ending(1, `ended in ROLLBACK_COMPLETE.\n${cause}`, ['CreateChangeSet', 'ExecuteChangeSet']),
  );
  mock.failing = undefined;
  expect(await deploy(['--dry-run'])).toEqual(ending(0, 'Would delete what is left of app', []));
  expect(await deploy()).toEqual(ending(1, 'Add --yes', []));
  expect(await deploy(['--yes'])).toEqual(
    ending(0, cause, ['DeleteStack', 'CreateChangeSet', 'ExecuteChangeSet', 'PUT /webfiles/index.html']),
  );
});

test('replacements and removals, on any page, need --yes when there is no terminal', async () => {
  const { deploy } = await setUp({ status: 'CREATE_COMPLETE', template: OLD, changes: RISKY });
  expect(await deploy()).toEqual(
    ending(1, 'delete or replace C, D, E,', ['CreateChangeSet', 'DeleteChangeSet']),
  );
  const { code, output } = await deploy(['--yes']);
  expect(code).toBe(0);
  expect([...output.matchAll(/UPDATE_\w+ +(\w+)/g)].map(([, id]) => id)).toEqual([
    'app',
    'A',
    'B',
    'C',
    'D',
    'E',
    'app',
  ]);
});

test.for([
  ['y', true],
  ['', false],
])('on a terminal it asks, and takes "%s" for an answer', async ([answer, goesOn]) => {
  const { mock, env } = await setUp({ status: 'CREATE_COMPLETE', template: OLD, changes: RISKY });
  const terminal = 'import pty, sys; pty.spawn(sys.argv[1:])';
  const child = spawn(
    'python3',
    ['-c', terminal, process.execPath, BIN, 'run', 'deploy', '--', '--stack=app'],
    { cwd: project.root, env },
  );
  let output = '';
  child.stdout.on('data', (data) => (output += data));
  await expect.poll(() => output, { timeout: 50_000 }).toContain('Go on? [y/N]');
  child.stdin.write(`${answer}\r`);
  await once(child, 'close');
  expect(mock.writes[1]).toBe(goesOn ? 'ExecuteChangeSet' : 'DeleteChangeSet');
});

test('a failed update, a refused change set and an empty one', async () => {
  const { mock, deploy } = await setUp({ status: 'UPDATE_IN_PROGRESS', template: OLD, failing: 'Queue' });
  const failed = await deploy();
  expect(failed).toEqual(
    ending(1, 'UPDATE_ROLLBACK_COMPLETE.\nFirst failure: Queue (T)', ['CreateChangeSet', 'ExecuteChangeSet']),
  );
  expect(failed.output).toContain('Waiting for app');
  mock.refusal = 'Unknown resource type';
  expect(await deploy()).toMatchObject(ending(1, 'refused the changes to app: Unknown resource type'));
  mock.refusal = "The submitted information didn't contain changes.";
  expect(await deploy()).toMatchObject(ending(0, 'No changes.'));
});

test('a stack that is only in review is created', async () => {
  const { deploy } = await setUp({ status: 'REVIEW_IN_PROGRESS' });
  expect(await deploy()).toMatchObject(ending(0, 'WebSiteUrl = value'));
});

test('a site sends only what differs: assets, then pages, then deletions, then an invalidation', async () => {
  const md5 = (text) => createHash('md5').update(text).digest('hex');
  const template = project.read('hira-gen/aws/app.template.json');
  const objects = { 'index.html': md5('old'), 'gone.js': md5(''), 'same.txt': md5('same') };
  const { mock, deploy } = await setUp({ status: 'CREATE_COMPLETE', template, objects });
  const { root: cwd } = createProject({
    'dist/index.html': 'new',
    'dist/z/é #.js': '',
    'dist/same.txt': 'same',
    'dist/.vite/manifest.json': '',
  });
  expect(await deploy(['--dry-run'], { cwd })).toEqual(
    ending(0, '2 to upload, 1 to delete, 1 unchanged', []),
  );
  expect((await deploy([], { cwd })).writes).toEqual([
    'PUT /webfiles/z/é #.js',
    'PUT /webfiles/index.html',
    'DELETE /webfiles/gone.js',
    'POST /2020-05-31/distribution/webdistribution/invalidation',
  ]);
  mock.objects = { 'index.html': md5('new'), 'z/é #.js': md5(''), 'same.txt': md5('same') };
  expect(await deploy([], { cwd })).toEqual(ending(0, 'No changes.', []));
});

test('it refuses before it changes anything', async () => {
  const { mock, deploy } = await setUp({ status: 'CREATE_COMPLETE', changes: RISKY });
  expect(await deploy(['--dryrun'])).toEqual(ending(2, 'Usage:', []));
  expect(await deploy(['--stack=ap'])).toEqual(ending(2, 'The stacks are: app, huge.', []));
  expect(await deploy(['--stack=huge'])).toEqual(ending(1, '501 resources', []));
  expect(await deploy([], { cwd: project.path('src') })).toEqual(ending(1, 'Run `vite build` first', []));
  expect(await deploy([], { more: { AWS_REGION: undefined } })).toEqual(ending(1, 'No AWS region', []));
  expect(await deploy(['--yes'])).toEqual(ending(1, 'hira did not make it', []));
  Object.assign(mock, { template: OLD, status: 'UPDATE_ROLLBACK_FAILED' });
  expect(await deploy(['--yes'])).toEqual(ending(1, 'Complete its rollback', []));
});
