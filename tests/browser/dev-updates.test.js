import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { appShowing, PAGE, useBrowser } from '../helpers/browser.js';
import { eventually, moduleWith, runsIn, serve } from '../helpers/dev.js';
import { EDITED_PROJECT, followEdits, SHOWN } from '../helpers/edits.js';
import { createProject } from '../helpers/project.js';

const open = useBrowser();
const valued = (value, body) => moduleWith({ outputs: `{ value: '${value}' }`, body });
const writing = (content) =>
  moduleWith({
    params: { FILES: ['made.ts'] },
    takes: 'files: L0AppendFile',
    body: `files.write('made.ts', "export const outputs = { value: '${content}' };");`,
  });

async function start(files, config) {
  const project = createProject(files);
  const dev = await serve(project, config);
  return { project, ...dev, ...(await open(dev.url())) };
}

test('the page follows every kind of edit, and keeps its state', async () => {
  const { project, lines, text, seen, get } = await start({ ...EDITED_PROJECT, ...appShowing(...SHOWN) });
  await followEdits(project, lines, text);
  expect(await get('name.txt')).toBe('second');
  expect(seen).toMatchObject({ loads: 1, errors: [] });
}, 120_000);

test('a result that has not changed sends no update', async () => {
  const uses = (body) =>
    moduleWith({ head: "import { n } from './helper';", outputs: '{ value: n > 0 }', body });
  const { project, lines, text, updated, seen } = await start({
    ...appShowing('./a.ts', './b.ts'),
    'src/a.ts': uses(''),
    'src/helper.ts': 'export const n = 1;',
    'src/b.ts': valued('b1'),
  });
  await eventually(text).toBe('true b1');
  for (const write of [{ 'src/helper.ts': 'export const n = 2;' }, { 'src/a.ts': uses('Math.abs(1);') }]) {
    lines.length = 0;
    project.write(write);
    await eventually(() => runsIn(lines)).toEqual(['a']);
  }
  project.write({ 'src/b.ts': valued('b2') });
  await eventually(text).toBe('true b2');
  expect([updated(), seen.loads]).toEqual([['/src/b.ts'], 1]);
});

test('the page follows .env', async () => {
  const { project, text } = await start({
    ...appShowing('./a.ts'),
    '.env': 'GREETING=one',
    'src/a.ts': moduleWith({
      params: { ENV: ['GREETING'] },
      takes: 'core: L0Core, env: L0Env',
      body: "core.setOutput('value', env.get('GREETING'));",
      outputs: "{ value: '' }",
    }),
  });
  await eventually(text).toBe('one');
  project.write({ '.env': 'GREETING=two' });
  await eventually(text).toBe('two');
});

test('a generated file can be imported on the first start, and writing it starts no run', async () => {
  const { project, lines, text, updated, seen } = await start({
    ...appShowing('../hira-gen/made.ts'),
    'src/maker.ts': writing('one'),
  });
  await eventually(text).toBe('one');
  for (const content of ['two', 'three']) {
    project.write({ 'src/maker.ts': writing(content) });
    await eventually(text).toBe(content);
  }
  expect(runsIn(lines)).toEqual(['maker', 'maker', 'maker']);
  expect([updated(), seen.loads]).toEqual([['/hira-gen/made.ts', '/hira-gen/made.ts'], 1]);
});

test('the page waits for a file that a slow module generates, and the server does not', async () => {
  const project = createProject({
    ...appShowing('../hira-gen/made.ts'),
    'src/maker.ts': writing('never').replace('files.write', 'for (;;); files.write'),
  });
  const { url } = await serve(project);
  const { text, seen } = await open(url());
  project.write({ 'src/maker.ts': writing('late') });
  await eventually(text).toBe('late');
  expect(seen.messages.map(({ type }) => type)).not.toContain('error');
});

test.each([0, 10, 35])('twenty saves, %i ms apart, end on the last one', async (gap) => {
  const both = (n) => ({
    'src/a.ts': valued(`a${n}`),
    'src/maker.ts': writing(`m${n}`),
    'src/n.ts': `export const n = ${n};`,
  });
  const { project, text } = await start({
    ...appShowing('./a.ts', '../hira-gen/made.ts', './b.ts'),
    ...both(0),
    'src/b.ts': moduleWith({ head: "import { n } from './n';", outputs: '{ value: n }' }),
  });
  await eventually(text).toBe('a0 m0 0');
  for (let n = 1; n <= 20; n++) {
    project.write(both(n));
    await delay(gap);
  }
  await eventually(text).toBe('a20 m20 20');
});

test('a page that shows an asset gets its new content', async () => {
  const icon = (width) =>
    moduleWith({
      params: { ASSETS: ['icon.svg'] },
      takes: 'assets: L0Assets',
      body: `assets.emit('icon.svg', '<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"/>');`,
    });
  const { project, evaluate } = await start({
    'index.html': `${PAGE}<img src="/icon.svg">`,
    'src/main.ts': '',
    'src/icon.ts': icon(5),
  });
  const width = () => evaluate(() => document.querySelector('img').naturalWidth);
  await eventually(width).toBe(5);
  project.write({ 'src/icon.ts': icon(7) });
  await eventually(width).toBe(7);
});
