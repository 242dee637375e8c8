import { describe, expect, test } from 'vitest';
import { eventually } from '../helpers/dev.js';
import { installProject } from '../helpers/packed.js';
import { startNode } from '../helpers/processes.js';
import { REPO } from '../helpers/project.js';

const FILES = {
  'content/a.txt': 'one',
  'src/main.js': "import { outputs } from './texts.js'; console.log(outputs.all);",
  'src/texts.js': `'use hira';
export const CAPABILITY_PARAMS = { READ_FILES: ['content/*'], FILES: ['all.txt'], ASSETS: ['all.txt'] };
export const outputs = { all: '' };
/**
 * @param {import('hira').L0Core} core
 * @param {import('hira').L0FileReader} reader
 * @param {import('hira').L0AppendFile} files
 * @param {import('hira').L0Assets} assets
 */
export function config(core, reader, files, assets) {
  const all = reader.glob('content/*').map((path) => reader.readText(path)).join();
  core.setOutput('all', all);
  files.write('all.txt', all);
  assets.emit('all.txt', all);
}`,
  'bundler.config.js': `import hira from 'hira/rollup';
export default { input: 'src/main.js', output: { dir: 'dist' }, plugins: [hira()] };`,
};

const typeCheck = (project) =>
  project.run(process.execPath, [
    `${REPO}/node_modules/typescript-7/bin/tsc`,
    ...'--noEmit --strict --module nodenext --skipLibCheck types.ts'.split(' '),
  ]);

describe.each([
  { name: 'rollup', version: '4.0.0' },
  { name: 'rollup', version: '4' },
  { name: 'rollup', version: '5', node: 'node@24' },
  { name: 'rolldown', version: '1' },
])('$name $version', ({ name, version, node }) => {
  test('builds, watches, and takes the plugin as one of its own type', { timeout: 300_000 }, async () => {
    const project = installProject(FILES, [`${name}@${version}`]);
    const runtime = node
      ? project.run('npx', ['--yes', node, '-p', 'process.execPath']).stdout.trim()
      : process.execPath;
    const command = [`node_modules/.bin/${name}`, '--config', 'bundler.config.js'];
    const state = () => [
      project.run(runtime, ['dist/main.js'], { mayFail: true }).stdout.trim(),
      ...['hira-gen/all.txt', 'dist/all.txt'].map((file) => project.exists(file) && project.read(file)),
    ];
    project.run(runtime, command);
    expect(state()).toEqual(['one', 'one', 'one']);

    project.write({ dist: null });
    const { stop } = startNode(project.root, [...command, '--watch'], runtime);
    for (const [write, all] of [
      [{}, 'one'],
      [{ 'content/a.txt': 'two' }, 'two'],
      [{ 'content/b.txt': 'more' }, 'two,more'],
    ]) {
      project.write(write);
      await eventually(state).toEqual([all, all, all]);
    }
    await stop();

    project.write({
      'types.ts': `import hira from 'hira/rollup';
import type { Plugin } from '${name}';
export const plugin: Plugin = hira({ root: '.', outDir: 'made' });
// @ts-expect-error
hira({ outDir: 1 });`,
    });
    typeCheck(project);
  });
});
