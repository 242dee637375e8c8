import { readdirSync, symlinkSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { appShowing, PAGE, useBrowser } from '../helpers/browser.js';
import { eventually, moduleWith } from '../helpers/dev.js';
import { installProject, packedTarball, run } from '../helpers/packed.js';
import { startVite, VITE } from '../helpers/processes.js';
import { createProject, readTree, REPO } from '../helpers/project.js';

const open = useBrowser();
const config = (more = '') => `import hira from 'hira/vite'; export default { plugins: [hira()], ${more} };`;
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [`${folder}/${file}`, text]));
const HIRA = 'node_modules/hira/dist/bin.js';

/** A module that shows a `word` that it imports, and writes it to a file. */
const relaying = (from, file = 'word.txt') =>
  moduleWith({
    head: `import { word } from '${from}';`,
    params: { FILES: [file] },
    takes: 'files: L0AppendFile',
    body: `files.write('${file}', word);`,
    outputs: '{ value: word }',
  });
const word = (text) => `export const word = '${text}';`;

/** Dev shows `one`, and `two` after the edit. So does a build, and the command line agrees with its files. */
async function devThenBuild(cwd, edit) {
  const dev = await startVite(cwd);
  const { text } = await open(dev.url);
  await eventually(text).toBe('one');
  edit();
  await eventually(text).toBe('two');
  await dev.stop();
  run(cwd, process.execPath, [VITE, 'build']);
  run(cwd, process.execPath, [HIRA, 'build', '--check']);
  await eventually((await open((await startVite(cwd, ['preview'])).url, { hmr: false })).text).toBe('two');
}

describe('with npm', { timeout: 120_000 }, () => {
  let project;
  beforeAll(() => void (project = installProject({}, ['vite@8'], { keep: true })), 180_000);
  afterAll(() => project?.remove());
  function reset(files) {
    const old = readdirSync(project.root).filter((name) => !/^(?:node_modules|package)/.test(name));
    project.write(Object.fromEntries([...old, 'node_modules/.cache'].map((name) => [name, null])));
    project.write({ 'vite.config.js': config(), ...files });
  }

  test('aliases and tsconfig paths work in nested imports, and ids may have a query', async () => {
    reset({
      ...appShowing('./a.ts?copy'),
      'vite.config.js': config("resolve: { alias: { '@': import.meta.dirname + '/lib' } }"),
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': {
        compilerOptions: { paths: { '~/*': ['./deep/*'] } },
        include: ['src', 'lib', 'deep'],
      },
      'src/a.ts': relaying('@/first'),
      'lib/first.ts': "export * from '~/second';",
      'deep/second.ts': "export { word } from '@/third';",
      'lib/third.ts': word('one'),
    });
    await devThenBuild(project.root, () => project.write({ 'lib/third.ts': word('two') }));
  });

  test('the bundler is asked once about each line of a large barrel', () => {
    const names = Array.from({ length: 300 }, (_, index) => `n${index}`);
    const users = names.slice(-30);
    reset({
      'index.html': PAGE,
      'vite.config.js': `import hira from 'hira/vite';
        function resolveId(id) {
          if (!id.startsWith('part/')) return null;
          console.log('asked', id);
          return import.meta.dirname + '/lib/' + id.slice(5) + '.ts';
        }
        export default { plugins: [hira(), { name: 'parts', resolveId }] };`,
      'lib/index.ts': names.map((name) => `export * from 'part/${name}';`).join('\n'),
      ...Object.fromEntries(names.map((name) => [`lib/${name}.ts`, `export const ${name} = '${name}';`])),
      ...Object.fromEntries(
        users.map((name) => [
          `src/${name}.ts`,
          moduleWith({ head: `import { ${name} } from '../lib';`, outputs: `{ ${name} }` }),
        ]),
      ),
      'src/main.ts': users.map((name) => `import './${name}';`).join('\n'),
    });
    const { stdout } = project.run(process.execPath, [VITE, 'build']);
    expect(stdout.match(/asked part\/\w+/g).sort()).toEqual(names.map((name) => `asked part/${name}`).sort());
  });

  test('a custom root holds hira.json and the generated files', async () => {
    reset({
      ...under('web', {
        ...appShowing('./a.ts'),
        'src/a.ts': relaying('../../shared/word'),
        'hira.json': { outDir: 'made' },
      }),
      'vite.config.js': config("root: 'web'"),
      'shared/word.ts': word('one'),
    });
    await devThenBuild(project.root, () => project.write({ 'shared/word.ts': word('two') }));
    expect(project.generated('web/made')).toEqual({ 'word.txt': 'two' });
  });

  test('the root may be reached through a symbolic link', async () => {
    reset({
      ...under('real', {
        ...appShowing('./a.ts'),
        'src/a.ts': relaying('./word'),
        'src/word.ts': word('one'),
      }),
      'vite.config.js': config("root: 'link'"),
    });
    symlinkSync(project.path('real'), project.path('link'), 'junction');
    await devThenBuild(project.root, () => project.write({ 'real/src/word.ts': word('two') }));
    expect(project.generated('real/hira-gen')).toEqual({ 'word.txt': 'two' });
  });

  test('a web worker gets the outputs of a module outside scan', async () => {
    reset({
      'index.html': PAGE,
      'src/main.ts': `import Thread from './worker.ts?worker';
        new Thread().onmessage = ({ data }) => (document.querySelector('#out').textContent = data);`,
      'src/worker.ts': "import { outputs } from '../lib/a'; postMessage(outputs.value);",
      'lib/a.ts': relaying('./word'),
      'lib/word.ts': word('one'),
    });
    await devThenBuild(project.root, () => project.write({ 'lib/word.ts': word('two') }));
    expect(project.generated()).toEqual({ 'word.txt': 'two' });
  });

  test("a client and an SSR build agree, and neither removes the other's files", () => {
    const entry = (own) =>
      `import { outputs } from './shared'; import '../lib/${own}'; console.log(JSON.stringify(outputs));`;
    reset({
      'index.html': PAGE,
      'vite.config.js': config("base: '/app/', build: { modulePreload: false }"),
      'src/shared.ts': moduleWith({
        params: { ASSETS: ['*'] },
        takes: 'core: L0Core, assets: L0Assets',
        body: "core.setOutput('url', assets.emit('feed.xml', ''));",
        outputs: "{ url: '', random: Math.random() }",
      }),
      'src/main.ts': entry('client'),
      'src/server.ts': entry('server'),
      'lib/word.ts': word('one'),
      'lib/client.ts': relaying('./word', 'client.txt'),
      'lib/server.ts': relaying('./word', 'server.txt'),
    });
    const build = (...args) => project.run(process.execPath, [VITE, 'build', ...args]);
    build('--outDir', 'dist/client');
    project.write({ 'node_modules/.cache': null });
    build('--ssr', 'src/server.ts', '--outDir', 'dist/server');
    const files = readTree(project.path('hira-gen'));
    expect(files).toMatchObject({ 'client.txt': 'one', 'server.txt': 'one' });
    build('--outDir', 'dist/client');
    expect(readTree(project.path('hira-gen'))).toEqual(files);
    const [script] = readdirSync(project.path('dist/client/assets'));
    const [client, server] = [`client/assets/${script}`, 'server/server.js'].map((file) =>
      JSON.parse(project.run(process.execPath, [`dist/${file}`]).stdout),
    );
    expect([client, server]).toEqual([{ url: '/app/feed.xml', random: expect.any(Number) }, client]);
  });
});

test('a pnpm workspace has a component outside the root', { timeout: 300_000 }, async () => {
  const component = (text) => `'use hira';
    import type { L0AppendFile, L0Core } from 'hira';
    export const CAPABILITY_PARAMS = { FILES: ['word.txt'] };
    export class Input {}
    export const outputs = { value: '' };
    export function config(_: Input, core: L0Core, files: L0AppendFile) {
      core.setOutput('value', '${text}');
      files.write('word.txt', '${text}');
    }`;
  const project = createProject({
    'pnpm-workspace.yaml': "packages: ['apps/*', 'packages/*']\n",
    'packages/speaker/package.json': { name: 'speaker', type: 'module', exports: { hira: './index.ts' } },
    'packages/speaker/index.ts': component('one'),
    ...under('apps/web', {
      ...appShowing('./a.ts'),
      'package.json': {
        name: 'web',
        type: 'module',
        devDependencies: { hira: `file:${packedTarball()}`, speaker: 'workspace:*', vite: '8' },
      },
      'vite.config.js': config(),
      'src/a.ts': moduleWith({
        head: "import * as speaker from 'speaker';",
        takes: '_: speaker.Input',
        outputs: '{ ...speaker.outputs }',
      }),
    }),
  });
  project.write({ node_modules: null });
  run(project.root, process.execPath, [
    `${REPO}/node_modules/pnpm/bin/pnpm.cjs`,
    'install',
    '--prefer-offline',
  ]);
  await devThenBuild(project.path('apps/web'), () =>
    project.write({ 'packages/speaker/index.ts': component('two') }),
  );
  expect(project.generated('apps/web/hira-gen')).toEqual({ 'word.txt': 'two' });
});
