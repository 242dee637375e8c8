import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { rollup } from 'rollup';
import { build, createLogger, transformWithOxc } from 'vite';

const require = createRequire(import.meta.url);
const { nodeResolve } = require('@rollup/plugin-node-resolve');

// The built package, loaded by Node itself, as a user's config loads it.
const load = (entry) => require(`../../dist/${entry}.js`).default;
export const hiraVite = (options) => load('vite')(options);
export const hiraRollup = (options) => load('rollup')(options);

function entryOf(project) {
  return project.path(['src/main.ts', 'src/main.tsx', 'src/main.js'].find(project.exists));
}

/** Never rejects: `error` is what the bundler threw, and `diagnostics` are hira's errors within it. */
async function outcomeOf(project, logs, bundle) {
  try {
    const output = await bundle();
    const [{ code, map }] = output;
    const run = async () =>
      (await promisify(execFile)(process.execPath, [project.path('dist/main.mjs')], { maxBuffer: 2 ** 28 }))
        .stdout;
    return { ...logs, output, code, map, run, diagnostics: [] };
  } catch (error) {
    const diagnostics = [error, ...(error.errors ?? [])].flatMap((one) => one.diagnostics ?? []);
    return { ...logs, error, diagnostics, run: () => Promise.reject(error) };
  }
}

/** `vite build` of src/main.* into dist/main.mjs. `plugins` may arrange other plugins around hira. */
export function buildWithVite(
  project,
  { options, sourcemap = false, plugins = (hira) => [hira], config } = {},
) {
  const logs = { warnings: [], infos: [] };
  const warn = (message) => void logs.warnings.push(message);
  const customLogger = {
    ...createLogger('silent'),
    warn,
    warnOnce: warn,
    info: (message) => void logs.infos.push(message),
  };
  return outcomeOf(project, logs, async () => {
    const { output } = await build({
      root: project.root,
      configFile: false,
      customLogger,
      logLevel: 'warn',
      plugins: plugins(hiraVite(options)),
      build: {
        minify: false,
        modulePreload: false,
        reportCompressedSize: false,
        sourcemap,
        rolldownOptions: {
          input: entryOf(project),
          external: /^node:/,
          checks: { pluginTimings: false },
          output: { entryFileNames: 'main.mjs' },
        },
      },
      ...config,
    });
    return output;
  });
}

/** The same with Rollup. */
export function buildWithRollup(
  project,
  { options, sourcemap = false, plugins = (hira) => [hira, stripTypes()] } = {},
) {
  const logs = { warnings: [], infos: [] };
  return outcomeOf(project, logs, async () => {
    const bundle = await rollup({
      input: entryOf(project),
      external: /^node:/,
      onLog: (level, { message }) => logs[level === 'warn' ? 'warnings' : 'infos'].push(message),
      plugins: [
        ...plugins(hiraRollup({ root: project.root, ...options })),
        nodeResolve({ extensions: ['.ts', '.tsx', '.js'] }),
      ],
    });
    const { output } = await bundle.write({
      dir: project.path('dist'),
      entryFileNames: 'main.mjs',
      sourcemap,
    });
    await bundle.close();
    return output;
  });
}

/** A plugin that compiles TypeScript in `transform`, file by file, as those on esbuild, swc and Babel do. */
export function stripTypes() {
  return {
    name: 'strip-types',
    async transform(code, id) {
      if (!/\.tsx?$/.test(id)) return null;
      const { code: compiled, map } = await transformWithOxc(code, id, { sourcemap: true });
      return { code: compiled, map };
    },
  };
}

export const BUNDLERS = [
  ['Vite', buildWithVite],
  ['Rollup', buildWithRollup],
];
