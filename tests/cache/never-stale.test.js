import { statSync, utimesSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createProject } from '../helpers/project.js';
import { build, FILES } from './builds.js';

const version = fc.integer({ min: 0, max: 2 }).map((n) => `v${n}`);
const maybe = (value) => fc.option(value, { freq: 3 });
const file = (name, content) => content.map((text) => ({ files: { [name]: text } }));
const revised = (name) =>
  file(
    name,
    version.map((next) => FILES[name].replace('v0', next)),
  );
const word = version.map((next) => `export const word = 'other ${next}';`);

const EDITS = [
  ...['src/word.ts', 'src/reader.ts', 'src/blocks.ts', 'node_modules/acme/stamp.js'].map(revised),
  ...['data/a.txt', 'data/b.txt', 'data/maybe.md'].map((name) => file(name, maybe(version))),
  // These change where an import leads, and no file that was read.
  file('src/word.js', maybe(word)),
  file('src/word.mjs', word),
  fc.constant({
    files: {
      'src/local.js': FILES['node_modules/acme/stamp.js'].replace('v0', 'local'),
      'tsconfig.json': { compilerOptions: { paths: { acme: ['./src/local.js'] } } },
    },
  }),
  file(
    'hira.json',
    fc.constantFrom({}, FILES['hira.json'], {
      ...FILES['hira.json'],
      deny: { '*': { READ_FILES: ['data/b.txt'] } },
    }),
  ),
  maybe(version).map((value) => ({ settings: { env: value ? { MODE: value } : {} } })),
  version.map((value) => ({ settings: { base: `/${value}/` } })),
];

/** Most edits keep a file's size, and this keeps its modification time too. */
function editUnnoticed(project, files) {
  const times = Object.keys(files)
    .filter(project.exists)
    .map((name) => [name, statSync(project.path(name))]);
  project.write(files);
  for (const [name, { atime, mtime }] of times)
    if (project.exists(name)) utimesSync(project.path(name), atime, mtime);
}

test('after any edits, a warm build equals a cold one', async () => {
  let hits = 0;
  // Each run makes every kind of edit once, in its own order.
  const sequences = fc
    .tuple(...EDITS)
    .chain((edits) => fc.shuffledSubarray(edits, { minLength: edits.length }));
  const property = fc.asyncProperty(sequences, async (edits) => {
    const project = createProject(FILES);
    let settings = {};
    await build(project.root);
    for (const edit of edits) {
      editUnnoticed(project, edit.files ?? {});
      settings = { ...settings, ...edit.settings };
      const warm = await build(project.root, settings);
      const cold = await build(project.root, { ...settings, persistent: false });
      expect(warm.seen).toEqual(cold.seen);
      hits += cold.ran.length - warm.ran.length;
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 2, endOnFailure: true });
  expect(hits).toBeGreaterThan(20);
});
