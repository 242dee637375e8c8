import { execFileSync } from 'node:child_process';
import { deserialize } from 'node:v8';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { buildWithVite } from '../helpers/bundlers.js';
import { createProject } from '../helpers/project.js';
import { LIBRARIES } from './libraries.js';

const names = Object.keys(LIBRARIES);

/** A program that prints each library's result. `moduleOf` makes a file that exports it as `outputs.result`. */
function programIn(folder, moduleOf) {
  const imports = names.map((name, i) => `import { outputs as outputs${i} } from './use-${name}.js';`);
  return {
    ...Object.fromEntries(names.map((name) => [`${folder}/use-${name}.js`, moduleOf(...LIBRARIES[name])])),
    [`${folder}/main.js`]: `import { serialize } from 'node:v8'; ${imports.join('\n')}
      process.stdout.write(serialize([${names.map((_, i) => `outputs${i}.result`)}]));`,
  };
}

const files = {
  ...programIn(
    'native',
    (imports, body) => `${imports}\nexport const outputs = { result: await (async () => { ${body} })() };`,
  ),
  ...programIn(
    'src',
    (imports, body) => `'use hira';\n${imports}
      export const outputs = { result: undefined };
      /** @param {import('hira').L0Core} core */
      export async function config(core) { core.setOutput('result', await (async () => { ${body} })()); }`,
  ),
};

let project, built, expected, actual;

beforeAll(async () => {
  project = createProject(files, { packages: names, keep: true });
  const env = { ...process.env, TZ: 'UTC', LC_ALL: 'en_US.UTF-8' };
  const run = (file) => deserialize(execFileSync(process.execPath, [project.path(file)], { env }));
  built = await buildWithVite(project);
  if (built.error) throw built.error;
  [expected, actual] = ['native/main.js', 'dist/main.mjs'].map(run);
}, 120_000);

afterAll(() => project.remove());

test.each(names)('%s gives the result that it gives in Node', (name) => {
  expect(expected[names.indexOf(name)]).toBeTruthy();
  expect(actual[names.indexOf(name)]).toStrictEqual(expected[names.indexOf(name)]);
});

test('no library reaches the bundle', () => {
  expect(built.output[0].moduleIds.filter((id) => id.includes('node_modules'))).toEqual([]);
});
