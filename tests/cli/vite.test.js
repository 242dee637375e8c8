import { execFileSync } from 'node:child_process';
import { realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { HOME } from '../../src/home.ts';
import { folderOf, link } from '../config/folder.js';
import { component, hira, hiraBin, projectWith, read, user } from './hira.js';

const VITE = realpathSync(join(HOME, 'node_modules/vite'));

const withVite = (config) => ({
  'node_modules/vite': link(VITE),
  'vite.config.mjs': `import hira from ${JSON.stringify(pathToFileURL(join(HOME, 'dist/vite.js')))};
export default ${config};`,
});

test('with a Vite config, hira build writes what vite build writes', () => {
  const root = folderOf({
    // The timer stands for a plugin that never lets a process end.
    ...withVite(`({ command, mode }) => ({
      root: 'web',
      base: '/' + command + '/' + mode + '/',
      envDir: '..',
      resolve: { alias: { '@parts': process.cwd() + '/parts' } },
      plugins: [[hira({ outDir: 'made' })], void (process.env.LINGER && setInterval(() => {}, 1000))],
    })`),
    '.env': 'GREETING=plain',
    '.env.staging': 'GREETING=staged',
    'parts/deploy.ts': `'use hira';
import type { L0AppendFile, L0Assets, L0Env } from 'hira';
export const CAPABILITY_PARAMS = { FILES: ['a.txt'], ENV: ['GREETING'], ASSETS: ['a.css'] };
export class Input { text = ''; }
export function config(input: Input, files: L0AppendFile, env: L0Env, assets: L0Assets) {
  files.write('a.txt', [input.text, env.get('GREETING'), assets.emit('a.css', '')].join(' '));
}`,
    'web/index.html': '<p>page</p>',
    'web/src/site.ts': user('@parts/deploy'),
  });
  expect(hiraBin(folderOf(), ['build', '--root', root, '--mode', 'staging'], { LINGER: '1' })).toMatchObject({
    code: 0,
    stderr: '',
  });
  const written = () => ['a.txt', '.hira-record.json'].map((name) => read(root, `web/made/${name}`));
  const fromHira = written();
  expect(fromHira[0]).toBe('hello staged /build/staging/a.css');

  rmSync(join(root, 'web/made'), { recursive: true });
  execFileSync(process.execPath, [join(VITE, 'bin/vite.js'), 'build', '--mode', 'staging'], { cwd: root });
  expect(written()).toEqual(fromHira);
});

test("the plugin's policy counts, and allow says when it replaces the file's", () => {
  const options = { allow: { 'acme#deploy': { ENV: ['A'] } } };
  const root = projectWith({ ENV: ['A', 'B'] }, withVite(`{ plugins: [hira(${JSON.stringify(options)})] }`));
  const { code, stdout, stderr } = hiraBin(root, 'allow acme#deploy ENV B');
  expect(code).toBe(1);
  expect(stdout).toMatch(/allowed +ENV +"A"/);
  expect(stderr).toContain('the options of the plugin');
});

test('tsconfig paths are followed without Vite', async () => {
  const root = folderOf({
    'tsconfig.json': { compilerOptions: { paths: { '~/*': ['./parts/*'] } } },
    'parts/deploy.ts': component({ ENV: ['A'] }),
    'src/site.ts': user('~/deploy'),
  });
  expect(await hira(root, 'review')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('parts/deploy.ts#deploy'),
  });
});

test('a Vite config that cannot be loaded is an error, not a different build', () => {
  const { code, stderr } = hiraBin(folderOf(withVite('missing()')), 'build');
  expect(code).toBe(1);
  expect(stderr).toContain('Cannot load vite.config.mjs: missing is not defined');
  expect(stderr).not.toMatch(/^\s+at /m);
});
