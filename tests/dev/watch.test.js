import { nodeResolve } from '@rollup/plugin-node-resolve';
import { watch as watchRolldown } from 'rolldown';
import { watch as watchRollup } from 'rollup';
import { build } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hiraRollup, hiraVite, stripTypes } from '../helpers/bundlers.js';
import { collectingLogger, eventually, moduleWith } from '../helpers/dev.js';
import { EDITED_PROJECT, followEdits, SHOWN } from '../helpers/edits.js';
import { createProject } from '../helpers/project.js';

function rollupOptions(project, lines, plugins) {
  return {
    input: project.path('src/main.ts'),
    onLog: (_, { message }) => lines.push(message),
    plugins: [hiraRollup({ root: project.root }), ...plugins],
    output: { dir: project.path('dist'), entryFileNames: 'main.mjs' },
  };
}

const WATCHERS = {
  Rollup: (project, lines) =>
    watchRollup(rollupOptions(project, lines, [stripTypes(), nodeResolve({ extensions: ['.ts'] })])),
  Rolldown: (project, lines) => watchRolldown(rollupOptions(project, lines, [])),
  Vite: (project, lines) =>
    build({
      root: project.root,
      configFile: false,
      customLogger: collectingLogger(lines),
      logLevel: 'warn',
      plugins: [hiraVite()],
      build: { watch: {}, lib: { entry: 'src/main.ts', formats: ['es'], fileName: () => 'main.mjs' } },
    }),
};

function mainShowing(specifiers) {
  const imports = specifiers.map((one, index) => `import { outputs as o${index} } from '${one}';`);
  return `${imports.join('\n')}\nexport default [${specifiers.map((_, index) => `o${index}.value`)}].join(' ');`;
}

describe.each(Object.keys(WATCHERS))('%s in watch mode', (name) => {
  async function start(files) {
    const project = createProject(files);
    const [lines, errors] = [[], []];
    const watcher = await WATCHERS[name](project, lines);
    onTestFinished(() => watcher.close());
    watcher.on('event', ({ error }) => void (error && errors.push(error.message)));
    const shown = async () => {
      try {
        return (await import(`data:text/javascript,${encodeURIComponent(project.read('dist/main.mjs'))}`))
          .default;
      } catch {
        return undefined;
      }
    };
    return { project, lines, errors, shown };
  }

  test('follows every kind of edit, and keeps what other modules made', async () => {
    const { project, lines, shown } = await start({ ...EDITED_PROJECT, 'src/main.ts': mainShowing(SHOWN) });
    await followEdits(project, lines, shown);
    project.write({ 'dist/name.txt': null, 'lib/helper.ts': "export const word = 'h3';" });
    await eventually(shown).toContain('h3');
    await eventually(() => project.exists('dist/name.txt') && project.read('dist/name.txt')).toBe('second');
    expect(project.generated()).toEqual({ 'data.txt': 'b,x', 'runtimes/job.mjs': expect.any(String) });
  });

  if (name === 'Vite')
    test('follows .env', async () => {
      const { project, shown } = await start({
        '.env': 'WORD=one',
        'src/main.ts': mainShowing(['./a.ts']),
        'src/a.ts': moduleWith({
          params: { ENV: ['WORD'] },
          takes: 'core: L0Core, env: L0Env',
          body: "core.setOutput('value', env.get('WORD'));",
          outputs: "{ value: '' }",
        }),
      });
      await eventually(shown).toBe('one');
      project.write({ '.env': 'WORD=two' });
      await eventually(shown).toBe('two');
    });

  if (name === 'Rollup')
    test('a save stops an endless loop', async () => {
      const { project, lines, shown } = await start({
        'src/main.ts': mainShowing(['./a.ts']),
        'src/a.ts': moduleWith({ body: 'for (;;);' }),
      });
      await eventually(() => lines.join()).toContain('is still running');
      project.write({ 'src/a.ts': moduleWith({ outputs: "{ value: 'ended' }" }) });
      await eventually(shown).toBe('ended');
    });

  test('recovers from a failed first build', async () => {
    const { project, errors, shown } = await start({
      'src/main.ts': mainShowing(['./a.ts']),
      'src/a.ts': moduleWith({
        head: "import { value } from '../lib/later';",
        outputs: '{ value: value() }',
      }),
    });
    await eventually(() => errors.join()).toContain('HIRA_UNRESOLVED');
    project.write({ 'lib/later.ts': "export const value = () => 'found';" });
    await eventually(shown).toBe('found');
  });
});
