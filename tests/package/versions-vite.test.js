import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { appShowing, useBrowser } from '../helpers/browser.js';
import { DEPENDENCIES, PACKAGES, SHOWN_BY_USERS, USERS_OF_PACKAGES } from '../helpers/dependencies.js';
import { eventually, moduleWith } from '../helpers/dev.js';
import { EDITED_PROJECT, followEdits, SHOWN } from '../helpers/edits.js';
import { installProject } from '../helpers/packed.js';
import { startNode, startVite, VITE } from '../helpers/processes.js';

const open = useBrowser();
const config = (more = '') => `import hira from 'hira/vite'; export default { plugins: [hira()], ${more} };`;
const CLEAN = Object.fromEntries(
  ['src', 'lib', 'content', 'later', 'types', 'dist', 'hira-gen', 'hira.json', 'node_modules/.cache'].map(
    (path) => [path, null],
  ),
);

// The oldest version in the peer range, and the newest of each major version.
describe.each(['6.0.1', '6', '7', '8'])('Vite %s', { timeout: 180_000 }, (version) => {
  let project;
  beforeAll(() => void (project = installProject({}, [`vite@${version}`], { keep: true })), 180_000);
  afterAll(() => project?.remove());
  const reset = (files) => [CLEAN, files].forEach(project.write);

  test('dev follows every kind of edit, and shows and clears an error', async () => {
    reset({ ...EDITED_PROJECT, ...appShowing(...SHOWN), 'vite.config.js': config() });
    const { url, lines } = await startVite(project.root);
    const { text, overlay, seen } = await open(url);
    await followEdits(project, lines, text);
    project.write({ 'lib/helper.ts': 'export const word = missing();' });
    await eventually(overlay).toContain('missing');
    project.write({ 'lib/helper.ts': "export const word = 'fixed';" });
    await eventually(async () => [await text(), await overlay()]).toEqual([
      expect.stringContaining('fixed'),
      null,
    ]);
    expect(seen.loads).toBe(1);
  });

  test('build --watch follows every kind of edit', async () => {
    const main = `${SHOWN.map((file, index) => `import { outputs as o${index} } from '${file}';`).join('')}
      export default [${SHOWN.map((_, index) => `o${index}.value`)}].join(' ');`;
    const lib = "build: { lib: { entry: 'src/main.ts', formats: ['es'], fileName: () => 'main.js' } }";
    reset({ ...EDITED_PROJECT, 'src/main.ts': main, 'vite.config.js': config(lib) });
    const { lines } = startNode(project.root, [VITE, 'build', '--watch']);
    const shown = async () =>
      (await import(`data:text/javascript,${encodeURIComponent(project.read('dist/main.js'))}`)).default;
    await followEdits(project, lines, () => shown().catch(() => ''));
  });

  test('packages work from a cold start, and in a build', async () => {
    const manifest = { type: 'module', dependencies: DEPENDENCIES };
    reset({ ...PACKAGES, ...USERS_OF_PACKAGES, 'package.json': manifest, 'vite.config.js': config() });
    const dev = await startVite(project.root, ['--force']);
    const { text, seen } = await open(dev.url);
    await eventually(text).toBe(SHOWN_BY_USERS);
    const { optimized } = JSON.parse(project.read('node_modules/.vite/deps/_metadata.json'));
    expect(Object.keys(optimized).sort()).toEqual(['of-a-package', 'wrapper', 'written']);
    expect(seen.loads).toBe(1);
    await dev.stop();
    project.run(process.execPath, [VITE, 'build']);
    const built = await open((await startVite(project.root, ['preview'])).url, { hmr: false });
    await eventually(built.text).toBe(SHOWN_BY_USERS);
  });

  test('a build has its web worker, its assets under a relative base, and its source in UTF-16', async () => {
    const feed = moduleWith({
      params: { ASSETS: ['*'] },
      takes: 'core: L0Core, assets: L0Assets',
      body: "core.setOutput('url', assets.emit('the feed.txt', 'news'));",
      outputs: "{ url: '' }",
    });
    reset({
      ...appShowing(),
      'vite.config.js': config("base: './'"),
      'src/feed.ts': Buffer.from(`\uFEFF${feed}`, 'utf16le'),
      'src/worker.ts':
        "import { outputs } from './feed'; fetch(outputs.url).then((got) => got.text()).then(postMessage);",
      'src/main.ts': `import { outputs } from './feed';
        new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }).onmessage = async ({ data }) =>
          (document.querySelector('#out').textContent = data + ' ' + (await (await fetch(outputs.url)).text()));`,
    });
    project.run(process.execPath, [VITE, 'build']);
    const { text } = await open((await startVite(project.root, ['preview', '--base', '/a/b/'])).url, {
      hmr: false,
    });
    await eventually(text).toBe('news news');
  });
});
