import { build, preview } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PAGE, useBrowser } from '../helpers/browser.js';
import { hiraVite } from '../helpers/bundlers.js';
import { eventually, moduleWith, serve } from '../helpers/dev.js';
import { createProject } from '../helpers/project.js';

const open = useBrowser();
const FILES = {
  'index.html': PAGE,
  'docs/deep/index.html': PAGE,
  'src/feed.ts': moduleWith({
    params: { ASSETS: ['**'] },
    takes: 'core: L0Core, assets: L0Assets',
    body: "core.setOutput('url', assets.emit('100%/no. 1/ü.txt', 'news'));",
    outputs: "{ url: '' }",
  }),
  'src/site.ts': moduleWith({
    head: "import * as feed from './feed';",
    outputs: '{ links: new Set([feed.outputs.url]) }',
  }),
  'src/worker.ts':
    "import { outputs } from './feed'; fetch(outputs.url).then((got) => got.text()).then(postMessage);",
  'src/main.ts': `import { outputs } from './site';
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    worker.onmessage = async ({ data }) => {
      document.querySelector('#out').textContent = data + ' ' + (await (await fetch([...outputs.links][0])).text());
    };`,
};

describe.each(['/', '/app/', './'])(
  'with the base %s, a page in a subfolder and its worker find an asset',
  (base) => {
    test('in dev', async () => {
      const { url } = await serve(createProject(FILES), { base });
      await eventually((await open(url('docs/deep/'))).text).toBe('news news');
    });

    test('in a build', async () => {
      const project = createProject(FILES);
      const config = { root: project.root, configFile: false, logLevel: 'silent', base };
      const input = ['index.html', 'docs/deep/index.html'].map(project.path);
      await build({ ...config, plugins: [hiraVite()], build: { rolldownOptions: { input } } });
      // A relative base promises that the site works wherever it is put.
      const served = base === './' ? '/some/where/' : base;
      const server = await preview({
        ...config,
        base: served,
        appType: 'mpa',
        preview: { host: '127.0.0.1', port: 0 },
      });
      onTestFinished(() => server.close());
      const { text, seen } = await open(`${server.resolvedUrls.local[0]}docs/deep/`, { hmr: false });
      await eventually(text).toBe('news news');
      expect(seen.errors).toEqual([]);
    });
  },
);
