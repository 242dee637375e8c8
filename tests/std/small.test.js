import { expect, test } from 'vitest';
import { buildWithVite } from '../helpers/bundlers.js';
import { createProject, readTree } from '../helpers/project.js';
import { open, runAlone } from '../runtimes/project.js';
import { file, using } from './modules.js';

test('dotenv gives the chosen keys, and no other reaches the bundle or the cache', async () => {
  const project = createProject({
    '.env':
      '\uFEFF# A comment\r\nexport HOST="a #b" # c\r\nTEXT="one\\ntwo"\r\nEMPTY=\r\nPORT=1\r\nUNASKED=hunter2\r\n',
    '.env.local': Buffer.from('\uFEFFPORT = 8080', 'utf16le'),
    'src/main.ts': `${file(
      using('dotenv', 'env', {
        files: "['.env', '.env.none', '.env.local']",
        required: "['HOST', 'TEXT', 'EMPTY']",
        optional: "{ PORT: '80', MODE: 'plain' }",
      }),
    )}console.log(JSON.stringify(env.outputs.values));`,
  });
  const { run } = await buildWithVite(project, { sourcemap: true });
  expect(JSON.parse(await run())).toEqual({
    HOST: 'a #b',
    TEXT: 'one\ntwo',
    EMPTY: '',
    PORT: '8080',
    MODE: 'plain',
  });
  for (const folder of ['dist', 'node_modules/.cache/hira']) {
    const written = Object.values(readTree(project.path(folder))).join();
    expect(written).toContain('8080');
    expect(written).not.toMatch(/hunter2|UNASKED/);
  }
});

test('a missing key of dotenv is an error at the field, until it is added', async () => {
  const project = await open({
    'src/a.ts': file(using('dotenv', 'env', { required: "['A', 'constructor']" })),
  });
  const [error] = await project.errors();
  expect(error.message).toBe('Missing from .env (no such file): A, constructor.');
  expect(error.location.frame).toMatch(/^>.*input\.required/m);
  project.change({ '.env': 'A=1\nconstructor=2' });
  expect(await project.errors()).toEqual([]);
});

test('echo prints each message as it is', async () => {
  const message = '"); process.exit(1); (`${"';
  const project = await open({
    'src/a.ts': file(
      using('echo', 'b', { message: JSON.stringify(message) }),
      using('echo', 'a', { message: "'two'" }),
    ),
  });
  expect(await runAlone((await project.files())['runtimes/echo.mjs'])).toBe(`${message}\ntwo\n`);
});
