import { deepStrictEqual } from 'node:assert';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { describeFile } from '../../src/parse/source-file.ts';
import { DescriptionCache } from '../../src/run/cache/description-cache.ts';
import { buildWithVite } from '../helpers/bundlers.js';
import { createProject, REPO } from '../helpers/project.js';

/** Describes a file as one build would, and says whether it was parsed. */
function describeIn(folder, key, text) {
  const cache = new DescriptionCache(folder);
  const describe = vi.fn(describeFile);
  const file = cache.get(key, text, describe);
  cache.save();
  return { file, isParsed: describe.mock.calls.length > 0 };
}

test.for(['marked/lib/marked.esm.js', 'semver/classes/range.js', 'lodash-es/debounce.js'])(
  'a later build has the same description of %s, without parsing it',
  (path) => {
    const { root } = createProject({});
    const key = `node_modules/${path}`;
    const text = readFileSync(`${REPO}/${key}`, 'utf8');
    const [first, second] = [describeIn(root, key, text), describeIn(root, key, text)];
    expect([first.isParsed, second.isParsed]).toEqual([true, false]);
    deepStrictEqual(second.file, first.file);
  },
);

test('a damaged store is only slower', () => {
  const { root } = createProject({});
  const describe = () => describeIn(root, 'node_modules/a/a.js', 'export const a = 1;');
  describe();
  const pack = `${root}/descriptions.pack`;
  writeFileSync(pack, readFileSync(pack).subarray(0, -9));
  expect([describe().isParsed, describe().isParsed]).toEqual([true, false]);
});

test('a build is right after an edit to a module, and after one to its library', async () => {
  const library = (code) => ({ 'node_modules/lib/index.js': code });
  const module = (n) => ({
    'src/a.js': `'use hira';\nimport { f } from 'lib';\nexport const outputs = f(${n});`,
  });
  const project = createProject({
    'src/main.js': `import { outputs } from './a.js';\nconsole.log(outputs);`,
  });
  const printed = async (files) => {
    project.write(files);
    return (await buildWithVite(project)).run();
  };
  expect(await printed({ ...library('export const f = (n) => n * 2;'), ...module(1) })).toBe('2\n');
  expect(project.exists('node_modules/.cache/hira/descriptions.pack')).toBe(true);
  expect(await printed(module(2))).toBe('4\n');
  expect(await printed(library('const k = 3; export function f(n) { return n * k; }'))).toBe('6\n');
});
