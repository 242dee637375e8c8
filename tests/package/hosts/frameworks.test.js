import { afterAll, beforeAll, beforeEach, describe, expect, onTestFailed, test } from 'vitest';
import { useBrowser } from '../../helpers/browser.js';
import { nodeOf } from '../../helpers/packed.js';
import { freePort, startNode } from '../../helpers/processes.js';
import { ENV, FRAMEWORKS, nuxtConfig } from './frameworks.js';
import { installLocked } from './install.js';
import { EDITS, filesIn, lineOf, texts } from './project.js';

const open = useBrowser();
/** A framework's first answer takes longer than `eventually` waits. */
const atLast = (read) => expect.poll(read, { timeout: 60_000, interval: 200 });
const RGB = { red: 'rgb(255, 0, 0)', blue: 'rgb(0, 0, 255)' };

describe.each(Object.keys(FRAMEWORKS))('%s', { timeout: 400_000 }, (name) => {
  const framework = FRAMEWORKS[name];
  const files = { ...filesIn('app'), ...framework.files };
  let project, node;
  beforeAll(() => {
    project = installLocked(framework.install);
    node = framework.node ? nodeOf(framework.node) : process.execPath;
  }, 600_000);
  // Without hira's record and cache, which would tell one build what another has loaded.
  beforeEach(() => project.write({ ...files, 'hira-gen': null, 'node_modules/.cache/hira': null }));
  afterAll(() => project?.remove());
  const build = (args = framework.build) => project.run(node, args, { mayFail: true, env: ENV });

  /** Starts a server and opens its page. `state` is all that a visitor can get from it. */
  async function visit(argsOf, base = '/') {
    const port = await freePort();
    const { lines } = startNode(project.root, argsOf(port), node, { ...ENV, PORT: String(port) });
    onTestFailed(() => console.log(lines.slice(-40).join('\n')));
    const url = `http://127.0.0.1:${port}${base}`;
    const get = (path) => fetch(url + path).then((response) => response.text(), String);
    const rendered = async () => /id="server"[^>]*>([^<]*)/.exec(await get(''))?.[1];
    await atLast(rendered).toBeDefined();
    const { text, evaluate } = await open(url, { hmr: false });
    const state = async () => ({
      rendered: await rendered(),
      live: await text(),
      color: await evaluate(() => getComputedStyle(document.querySelector('#out')).color),
      secret: await get('api/secret'),
      assets: [await get('all.txt'), await get('feeds/server.txt')],
    });
    return { state, evaluate };
  }
  function expected(all, word, base = '/') {
    const line = lineOf(all, word, `${base}all.txt`);
    const text = `app-${all.split('+')[0]}`;
    return {
      rendered: line,
      live: line,
      color: RGB[word],
      secret: `${text} ${base}feeds/server.txt`,
      assets: [all, text],
    };
  }

  test('serves pages, server routes and assets from a build', async () => {
    const { status, output } = build();
    expect(status, output).toBe(0);
    expect(output).not.toContain('HIRA_');
    await atLast((await visit(() => framework.serve)).state).toEqual(expected('one', 'red'));
    expect(project.generated()['made.js']).toContain('ONE');
    expect(project.run(node, ['node_modules/.bin/hira', 'review']).stdout).toMatch(/secret\.ts#secret/);
  });

  test('serves them in dev, and follows edits', async () => {
    const { state, evaluate } = await visit(framework.dev);
    await atLast(state).toEqual(expected('one', 'red'));
    for (const [edit, all, word] of EDITS) {
      project.write(edit);
      await atLast(async () => {
        if (framework.renderUpdates) await evaluate(framework.renderUpdates);
        return state();
      }).toEqual(expected(all, word));
    }
  });

  test('fails at a denial', () => {
    project.write({ 'app/texts.ts': texts([]) });
    expect(build()).toMatchObject({ status: 1, output: expect.stringMatching(/texts\.ts[^]*READ_FILES/) });
  });

  if (name !== 'Nuxt') return;

  test('generates a static site under a base', () => {
    project.write({
      'nuxt.config.ts': nuxtConfig(
        "modules: ['hira/nuxt'], app: { baseURL: '/docs/' }, nitro: { prerender: { routes: ['/api/secret'] } }",
      ),
    });
    const { status, output } = build(['node_modules/.bin/nuxt', 'generate']);
    expect(status, output).toBe(0);
    const { rendered, secret, assets } = expected('one', 'red', '/docs/');
    const read = (file) => project.read(`.output/public/${file}`);
    expect(read('index.html')).toContain(rendered);
    expect(['api/secret/index.html', 'all.txt', 'feeds/server.txt'].map(read)).toEqual([secret, ...assets]);
  });

  test('warns of the bare Vite plugin', () => {
    project.write({
      'nuxt.config.ts': `import hira from 'hira/vite';\n${nuxtConfig('vite: { plugins: [hira()] }')}`,
    });
    expect(build().output).toContain('HIRA_NUXT_NEEDS_MODULE');
  });
});
