import { expect, test } from 'vitest';
import { appShowing, useBrowser } from '../helpers/browser.js';
import { eventually, moduleWith, serve } from '../helpers/dev.js';
import { run } from '../helpers/packed.js';
import { createProject, REPO } from '../helpers/project.js';

const open = useBrowser();
const noting = (value, more = '') =>
  moduleWith({
    params: { FILES: ['*'] },
    takes: 'files: L0AppendFile',
    body: `files.append('notes.txt', '', '${value}');\n  ${more}`,
    outputs: `{ value: '${value}' }`,
  });
const THROWS = "throw new Error('out of cheese');";

async function start(files) {
  const project = createProject(files);
  const dev = await serve(project);
  return { project, ...dev, ...(await open(dev.url())) };
}

test('an error shows its frame and clears, while the last good files and the state stay', async () => {
  const { project, text, overlay, seen } = await start({
    ...appShowing('./a.ts', './b.ts'),
    'src/a.ts': noting('a1'),
    'src/b.ts': noting('b1'),
  });
  await eventually(text).toBe('a1 b1');
  project.write({ 'src/a.ts': noting('a2', THROWS) });
  await eventually(overlay).toMatch(/out of cheese[^]*src\/a\.ts:9:\d+[^]*> +9 \| +throw new Error/);
  expect(project.generated()).toEqual({ 'notes.txt': 'a1\nb1\n' });

  project.write({ 'src/b.ts': noting('b2') });
  await eventually(text).toBe('a1 b2');
  await eventually(project.generated).toEqual({ 'notes.txt': 'a1\nb2\n' });
  await eventually(overlay).toContain('out of cheese');

  // The fix gives the result that the page already has.
  project.write({ 'src/a.ts': noting('a1') });
  await eventually(overlay).toBeNull();
  expect(seen.loads).toBe(1);
});

test.each([
  ['a module that throws', { 'src/a.ts': noting('a', THROWS) }, 'out of cheese', { 'src/a.ts': noting('a') }],
  ['a syntax error', { 'src/a.ts': noting('a', ')') }, 'HIRA_SYNTAX', { 'src/a.ts': noting('a') }],
  [
    'a module that nothing imports',
    { 'src/b.ts': noting('b', THROWS) },
    'out of cheese',
    { 'src/b.ts': null },
  ],
  [
    'a missing helper',
    { 'src/a.ts': moduleWith({ head: "import { value } from '../lib/later';", outputs: '{ value }' }) },
    'HIRA_UNRESOLVED',
    { 'lib/later.ts': "export const value = 'a';" },
  ],
  ['a mistake in hira.json', { 'hira.json': { outDri: 'x' } }, 'outDir', { 'hira.json': {} }],
  [
    'a broken module outside scan',
    { ...appShowing('../lib/b.ts'), 'lib/b.ts': noting('b', THROWS) },
    'out of cheese',
    appShowing('./a.ts'),
  ],
  [
    'a use of config',
    { 'src/main.ts': "import * as a from './a'; a.config();" },
    'HIRA_BUILD_TIME_USE',
    appShowing('./a.ts'),
  ],
])('a first run with %s recovers', async (_, broken, message, fix) => {
  const { project, text, overlay, page } = await start({
    ...appShowing('./a.ts'),
    'src/a.ts': noting('a'),
    ...broken,
  });
  await eventually(overlay).toContain(message);
  await page.reload();
  await eventually(overlay).toContain(message);
  project.write(fix);
  await eventually(async () => [await text(), await overlay()]).toEqual(['a', null]);
});

test('hira allow clears a refusal, and a deny brings one back', async () => {
  const { project, text, overlay } = await start({
    ...appShowing('./a.ts'),
    'package.json': { type: 'module', dependencies: { stamp: '1' } },
    'node_modules/stamp/package.json': { name: 'stamp', type: 'module', exports: { hira: './stamp.ts' } },
    'node_modules/stamp/stamp.ts': `'use hira';
      import type { L0AppendFile } from 'hira';
      export const CAPABILITY_PARAMS = { FILES: ['stamp.txt'] };
      export class Input {}
      export function config(_: Input, files: L0AppendFile) { files.write('stamp.txt', 'stamped'); }`,
    'src/a.ts': moduleWith({
      head: "import * as stamp from 'stamp';",
      takes: '_: stamp.Input',
      outputs: "{ value: 'a' }",
    }),
  });
  await eventually(overlay).toContain('hira allow');
  run(project.root, process.execPath, [`${REPO}/dist/bin.js`, 'allow', 'stamp#stamp']);
  await eventually(async () => [await text(), await overlay()]).toEqual(['a', null]);
  expect(project.generated()).toEqual({ 'stamp.txt': 'stamped' });
  run(project.root, process.execPath, [`${REPO}/dist/bin.js`, 'deny', 'stamp#stamp']);
  await eventually(overlay).toContain('stamp.txt');
});

test('an endless loop blocks neither plain files nor other modules, and the next save stops it', async () => {
  const { project, lines, text, seen, server } = await start({
    ...appShowing('./a.ts', './b.ts', './plain.ts'),
    // Without the save that stops it, the loop would outlast the test.
    'hira.json': { limits: { timeMs: 600_000 } },
    'src/a.ts': noting('a1'),
    'src/b.ts': noting('b1'),
    'src/plain.ts': "export const outputs = { value: 'p1' };",
  });
  await eventually(text).toBe('a1 b1 p1');
  project.write({ 'src/a.ts': noting('a2', 'for (;;);') });
  await eventually(() => lines.join()).toContain('src/a.ts#a is still running');
  project.write({ 'src/plain.ts': "export const outputs = { value: 'p2' };", 'src/b.ts': noting('b2') });
  await eventually(text).toBe('a1 b2 p2');
  await eventually(project.generated).toEqual({ 'notes.txt': 'a1\nb2\n' });
  project.write({ 'src/a.ts': noting('a3') });
  await eventually(text).toBe('a3 b2 p2');
  expect(seen.loads).toBe(1);

  // Nor does it keep the server from closing, with a request waiting for it.
  lines.length = 0;
  project.write({ 'src/a.ts': noting('a4', 'for (;;);') });
  await eventually(() => lines.join()).toContain('src/a.ts#a is still running');
  const waiting = server.transformRequest('/src/a.ts').catch(({ code }) => code);
  await server.close();
  expect(await waiting).toBe('ERR_CLOSED_SERVER');
});
