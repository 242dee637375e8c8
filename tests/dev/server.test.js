import { symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { buildWithVite, hiraVite } from '../helpers/bundlers.js';
import { eventually, moduleWith, serve } from '../helpers/dev.js';
import { EDITED_PROJECT, followEdits, SHOWN } from '../helpers/edits.js';
import { createProject, readTree } from '../helpers/project.js';

const valued = (value) => moduleWith({ outputs: `{ value: ${JSON.stringify(value)} }` });
const emitting = (calls) =>
  moduleWith({
    params: { ASSETS: ['**'], FILES: ['url.txt'] },
    takes: 'core: L0Core, assets: L0Assets, files: L0AppendFile',
    body: `const [url] = [${calls}]; core.setOutput('value', url); files.write('url.txt', url);`,
    outputs: "{ value: '' }",
  });

test('server-side code follows every kind of edit, without HMR', async () => {
  const project = createProject(EDITED_PROJECT);
  const { lines, outputsOf } = await serve(project, { server: { hmr: false } });
  const shown = async () =>
    (await Promise.all(SHOWN.map((file) => outputsOf(`src/${file.slice(2)}`))))
      .map(({ value }) => value)
      .join(' ');
  await followEdits(project, lines, shown);
});

test('assets are served under the base, with their types', async () => {
  const project = createProject({
    'src/a.ts': emitting(
      "assets.emit('a b/ü.svg', '<svg/>'), assets.emit('x.png', new Uint8Array([0, 255]))",
    ),
  });
  const { url, outputsOf } = await serve(project, { base: '/app/' });
  const { value } = await outputsOf('src/a.ts');
  expect(value).toBe('/app/a%20b/%C3%BC.svg');
  const [svg, png] = await Promise.all([fetch(url(`${value}?v=1`)), fetch(url('x.png'))]);
  expect([svg.headers.get('content-type'), await svg.text()]).toEqual([
    'image/svg+xml; charset=utf-8',
    '<svg/>',
  ]);
  expect([png.headers.get('content-type'), [...new Uint8Array(await png.arrayBuffer())]]).toEqual([
    'image/png',
    [0, 255],
  ]);
  expect((await fetch(url('/x.png'))).status).toBe(404);
});

test('with a relative base, dev, a client build and an SSR build write the same files', async () => {
  const project = createProject({
    'src/a.ts': emitting("assets.emit('feed.xml', '<rss/>')"),
    'src/main.ts': "import { outputs } from './a'; console.log(outputs.value);",
  });
  const { server, outputsOf } = await serve(project, { base: './' });
  expect(await outputsOf('src/a.ts')).toEqual({ value: '/feed.xml' });
  await server.close();
  const written = readTree(project.path('hira-gen'));
  expect(written['url.txt']).toBe('./feed.xml');

  const client = await buildWithVite(project, { config: { base: './' } });
  expect(await client.run()).toBe(`${pathToFileURL(project.path('dist/feed.xml'))}\n`);
  expect(readTree(project.path('hira-gen'))).toEqual(written);
  const ssr = await buildWithVite(project, {
    config: { base: './', build: { ssr: 'src/main.ts', write: false } },
  });
  expect(ssr.code).toContain('"/feed.xml"');
  expect(readTree(project.path('hira-gen'))).toEqual(written);
});

test('with a relative base, a # in the path of an asset stays part of its URL', async () => {
  const project = createProject({
    'src/a.ts': emitting("assets.emit('a/no. #1/b.txt', '')"),
    'src/main.ts': "import { outputs } from './a'; console.log(outputs.value);",
  });
  const { run } = await buildWithVite(project, { config: { base: './' } });
  expect(await run()).toBe(`${pathToFileURL(project.path('dist/a/no. #1/b.txt'))}\n`);
});

test('a root behind a link follows edits, and errors name the real file', async () => {
  const project = createProject({ 'real/src/a.ts': valued(1) });
  symlinkSync(project.path('real'), project.path('link'), 'junction');
  const { server, outputsOf } = await serve({ root: project.path('link') });
  expect(await outputsOf('src/a.ts')).toEqual({ value: 1 });
  project.write({ 'real/src/a.ts': valued(2) });
  await eventually(() => outputsOf('src/a.ts')).toEqual({ value: 2 });
  project.write({ 'real/src/a.ts': moduleWith({ body: "throw new Error('no');" }) });
  await eventually(() => server.transformRequest('/src/a.ts').catch(({ id }) => id)).toBe(
    project.path('real/src/a.ts'),
  );
});

test('a helper outside the root is watched, and ids may have a query', async () => {
  const project = createProject({
    'shared/word.ts': "export const word = 'one';",
    'app/src/a.ts': moduleWith({ head: "import { word } from '../../shared/word';", outputs: '{ word }' }),
  });
  const { server, outputsOf } = await serve({ root: project.path('app') });
  expect(await outputsOf('src/a.ts?copy=1')).toEqual({ word: 'one' });
  expect((await server.ssrLoadModule('/src/a.ts?raw')).default).toBe(project.read('app/src/a.ts'));
  await eventually(() => Object.keys(server.watcher.getWatched())).toContain(project.path('shared'));
  project.write({ 'shared/word.ts': "export const word = 'two';" });
  await eventually(() => outputsOf('src/a.ts?copy=1')).toEqual({ word: 'two' });
});

test('application code that uses config is refused', async () => {
  const project = createProject({
    'src/a.ts': valued(1),
    'src/main.ts': "import * as a from './a';\n\na.config();",
  });
  const { server } = await serve(project);
  await expect(server.transformRequest('/src/main.ts')).rejects.toMatchObject({
    message: expect.stringContaining('HIRA_BUILD_TIME_USE'),
    loc: { line: 3 },
  });
});

test('generated files come back when outDir is deleted, and an edited one is reported until it is gone', async () => {
  const project = createProject({ 'src/a.ts': emitting("assets.emit('one', '')") });
  const { server, lines } = await serve(project);
  const isWatched = () => Boolean(server.watcher.getWatched()[project.path('hira-gen')]?.includes('url.txt'));
  await eventually(isWatched).toBe(true);
  project.write({ 'hira-gen/url.txt': 'mine', 'src/a.ts': emitting("assets.emit('two', '')") });
  await eventually(() => lines.join()).toContain('HIRA_FILE_EDITED');
  expect(project.generated()).toEqual({ 'url.txt': 'mine' });
  project.write({ 'hira-gen/url.txt': null });
  await eventually(project.generated).toEqual({ 'url.txt': '/two' });
  await eventually(isWatched).toBe(true);
  project.write({ 'hira-gen': null });
  await eventually(project.generated).toEqual({ 'url.txt': '/two' });
});

test('vite preview runs nothing', async () => {
  const project = createProject({ 'src/a.ts': emitting("assets.emit('a', '')"), 'dist/index.html': 'built' });
  const server = await preview({
    root: project.root,
    configFile: false,
    logLevel: 'silent',
    plugins: [hiraVite()],
    preview: { host: '127.0.0.1', port: 0 },
  });
  onTestFinished(() => server.close());
  expect(await (await fetch(server.resolvedUrls.local[0])).text()).toBe('built');
  expect([project.exists('hira-gen'), project.exists('node_modules/.cache')]).toEqual([false, false]);
});
