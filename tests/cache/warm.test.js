import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { Project } from '../../src/build/project.ts';
import { SentScripts } from '../../src/sandbox/pool/sent-scripts.ts';
import { run } from '../helpers/packed.js';
import { createProject, REPO } from '../helpers/project.js';
import { FILES } from './builds.js';

test('a warm build loads neither Babel nor the sandbox, and DEBUG says why each module ran', () => {
  const project = createProject({
    ...FILES,
    'index.html': '<script type="module" src="/src/main.ts"></script>',
    'src/main.ts': "import { alone } from './blocks';\nconsole.log(alone.outputs);",
    'vite.config.js': "import hira from 'hira/vite';\nexport default { plugins: [hira()] };",
  });
  const build = () => {
    const env = { DEBUG: 'hira', NODE_DEBUG: 'esm,worker' };
    const { output } = run(
      project.root,
      process.execPath,
      [`${REPO}/node_modules/vite/bin/vite.js`, 'build'],
      { env },
    );
    const chunks = new Set(output.match(/(?<=\/dist\/chunks\/)[\w-]+\.js/g));
    const own = [...chunks].filter((name) => output.includes(`${REPO}/dist/chunks/${name}`));
    return {
      babel: own.some((name) =>
        readFileSync(`${REPO}/dist/chunks/${name}`, 'utf8').includes('BABEL_PARSER_SYNTAX_ERROR'),
      ),
      worker: /create new worker.*dist\/worker\.js/s.test(output),
      debug: output.match(/(?<=^hira ).*(?= \d+\.\d ms$)/gm).sort(),
    };
  };
  const [alone, stamped, reader] = ['src/blocks.ts#alone', 'src/blocks.ts#stamped', 'src/reader.ts#reader'];
  const all = (outcome) => [alone, stamped, reader].map((id) => `${id} ${outcome}`);
  expect(build()).toEqual({ babel: true, worker: true, debug: all('ran (not in the cache)') });
  expect(build()).toEqual({ babel: false, worker: false, debug: all('hit') });
  project.write({ 'data/a.txt': 'v1' });
  const ran = 'ran (data/a.txt changed)';
  expect(build().debug).toEqual([`${alone} hit (linked again)`, `${stamped} ${ran}`, `${reader} ${ran}`]);
});

test('a library that 200 modules use goes to a worker, to be compiled, once', async () => {
  const user = (n) => [
    `src/m${n}.ts`,
    `'use hira';\nimport { twice } from 'large';\nexport const outputs = twice(${n});`,
  ];
  const { root } = createProject({
    'node_modules/large/index.js': `export const twice = (n) => n * 2, padding = '${'x'.repeat(200_000)}';`,
    ...Object.fromEntries(Array.from({ length: 200 }, (_, n) => user(n))),
  });
  const admit = vi.spyOn(SentScripts.prototype, 'admit');
  const project = await Project.open(root, {}, { persistent: false });
  const { results } = await project.generate();
  await project.close();
  expect(results.reduce((sum, { runs }) => sum + Number(runs[0].outputs), 0)).toBe(199 * 200);
  const sent = admit.mock.results.flatMap(({ value }) => [...value.scripts]);
  expect(sent.filter(([, code]) => code.length > 200_000)).toHaveLength(new Set(admit.mock.contexts).size);
});

test("a later build is given a library's bytecode, unless the library has changed or the cache is damaged", async () => {
  const library = (factor) => ({
    'node_modules/lib/index.js': `export const scale = (n) => n * ${factor} + 'x'.match(/x/).length;`,
  });
  const project = createProject(library(10));
  const admit = vi.spyOn(SentScripts.prototype, 'admit');
  const build = async (n) => {
    project.write({
      'src/a.js': `'use hira';\nimport { scale } from 'lib';\nexport const outputs = scale(${n});`,
    });
    admit.mockClear();
    const opened = await Project.open(project.root);
    const { runs } = await opened.compile('src/a.js');
    await opened.close();
    const sent = admit.mock.results.flatMap(({ value }) => [...value.scripts.values()]);
    return [Number(runs[0].outputs), sent.filter((script) => typeof script !== 'string').length];
  };
  expect([await build(1), await build(2)]).toEqual([
    [11, 0],
    [21, 1],
  ]);
  project.write(library(100));
  expect(await build(3)).toEqual([301, 0]);
  const pack = 'node_modules/.cache/hira/bytecode.pack';
  project.write({ [pack]: project.read(pack).slice(0, -9) });
  expect(await build(4)).toEqual([401, 0]);
  expect(await build(5)).toEqual([501, 1]);
});
