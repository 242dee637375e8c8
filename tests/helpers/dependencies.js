import { appShowing } from './browser.js';
import { moduleWith } from './dev.js';

function packageOf(name, files, manifest = {}) {
  const all = {
    'package.json': { name, version: '1.0.0', type: 'module', exports: './index.js', ...manifest },
    ...files,
  };
  return Object.entries(all).map(([file, content]) => [`node_modules/${name}/${file}`, content]);
}

const commonJs = (name) =>
  packageOf(name, { 'index.js': `exports.word = () => '${name}';` }, { type: 'commonjs' });
/** Unless it is rewritten, its value stays `unset`. */
const topLevel = (value, more = '') => `'use hira';
${more}
export const outputs = { value: 'unset' };
/** @param {import('hira').L0Core} core */
export function config(core) { core.setOutput('value', '${value}'); }
`;

/** Packages in each role that Vite's pre-bundling could get wrong. */
export const PACKAGES = Object.fromEntries([
  ...commonJs('sandbox-only'),
  ...commonJs('written'),
  ...commonJs('of-a-package'),
  ...packageOf(
    'conditional',
    { 'index.ts': topLevel('conditional', "import { word } from 'of-a-package'; globalThis.word = word();") },
    { exports: { hira: './index.ts' }, dependencies: { 'of-a-package': '1' } },
  ),
  ...packageOf('barrel', { 'index.js': "export * from './info.js';", 'info.js': topLevel('barrel') }),
  ...packageOf('wrapper', {
    'index.js': "import * as inner from 'inner'; export const outputs = inner.outputs;",
  }),
  ...packageOf('inner', { 'index.js': topLevel('inner') }),
]);

export const DEPENDENCIES = Object.fromEntries(
  ['sandbox-only', 'written', 'conditional', 'barrel', 'wrapper'].map((name) => [name, '1']),
);

export const USERS_OF_PACKAGES = {
  ...appShowing('./a.ts', './b.ts', './c.ts', './d.ts', './e.ts'),
  'src/a.ts': moduleWith({ head: "import { word } from 'sandbox-only';", outputs: '{ value: word() }' }),
  'src/writer.ts': moduleWith({
    params: { CODE_WRITE: ['fn_module:call', 'import:written'] },
    takes: 'code: L0CodeWriter',
    body: "code.writeInternalFn('export function call()', `return ${code.importName('written', 'word')}();`);",
  }),
  'src/b.ts': "import { call } from './writer'; export const outputs = { value: call() };",
  'src/c.ts': "export { outputs } from 'conditional';",
  'src/d.ts': "export { outputs } from 'barrel';",
  'src/e.ts': "export { outputs } from 'wrapper';",
};

export const SHOWN_BY_USERS = 'sandbox-only written conditional barrel inner';
