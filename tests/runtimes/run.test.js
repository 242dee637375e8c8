import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { BUNDLERS } from '../helpers/bundlers.js';
import { userEnv } from '../helpers/packed.js';
import { createProject } from '../helpers/project.js';
import { BIN, block, node } from './project.js';

const add = (name, code) => `runtimes.add('${name}', ${JSON.stringify(code)});`;

const FILES = {
  'src/main.ts': block(
    'jobs',
    [
      add(
        'migrate',
        "console.log('migrate', process.argv.slice(2)); process.exitCode = Number(process.env.FAIL ?? 0);",
      ),
      add('seed', "console.log('seed', process.argv.slice(2)); process.exitCode = 7;"),
      add('mark', "(await import('node:fs')).writeFileSync(new URL('../../ran', import.meta.url), '');"),
      add(
        'wait',
        "process.on('SIGTERM', () => process.exit(5)); setInterval(() => {}, 1000); console.log('ready');",
      ),
      "runtimes.runAfter('seed', 'migrate');",
    ].join('\n'),
  ),
};

test('hira run keeps the order, passes arguments, returns the exit code and bundles once', async () => {
  const project = createProject(FILES);
  const hira = (args, more) =>
    node(project.root, [BIN, ...args], { env: userEnv({ DEBUG: 'hira', ...more }) });
  const first = await hira(['run', 'seed', '--', '--help', '007', 'a b']);
  expect(first).toMatchObject({ code: 7, stdout: "migrate []\nseed [ '--help', '007', 'a b' ]\n" });
  expect(first.stderr).toContain('runtimes/seed.mjs bundled');

  const [failed, unknown, review, misplaced] = await Promise.all([
    hira(['run', 'seed'], { FAIL: '3' }),
    hira(['run', 'sead']),
    hira(['review']),
    hira(['run', 'seed', '--dry-run']),
  ]);
  expect(failed).toMatchObject({ code: 3, stdout: 'migrate []\n' });
  expect(failed.stderr).toContain('"seed" was not run');
  expect(failed.stderr).toContain('runtimes/seed.mjs hit');
  expect(failed.stderr).not.toContain('bundled');
  expect(unknown).toMatchObject({ code: 1, stderr: expect.stringContaining('Did you mean "seed"?') });
  expect(review.stdout).toContain('`hira run` runs it with your full rights');
  expect(misplaced).toMatchObject({ code: 2, stderr: expect.stringContaining('after "--"') });
  expect(project.exists('ran')).toBe(false);
});

test.skipIf(process.platform === 'win32').for([
  ['SIGTERM', 5],
  ['SIGINT', 130],
])('hira run passes %s on', async ([signal, code]) => {
  const project = createProject(FILES);
  const child = spawn(process.execPath, [BIN, 'run', 'wait'], { cwd: project.root, env: userEnv() });
  await once(child.stdout, 'data');
  child.kill(signal);
  expect(await once(child, 'close')).toEqual([code, null]);
});

test.for(BUNDLERS)('a %s build writes runtimes and runs none', async ([, build]) => {
  const project = createProject(FILES);
  expect((await build(project)).error).toBeUndefined();
  expect(Object.keys(project.generated())).toContain('runtimes/mark.mjs');
  expect(project.exists('ran')).toBe(false);
  await node(project.root, ['hira-gen/runtimes/mark.mjs']);
  expect(project.exists('ran')).toBe(true);
});
