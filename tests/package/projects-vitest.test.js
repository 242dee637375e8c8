import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { eventually, moduleWith } from '../helpers/dev.js';
import { installProject } from '../helpers/packed.js';
import { startNode, VITE } from '../helpers/processes.js';
import { readTree } from '../helpers/project.js';

const VITEST = 'node_modules/vitest/vitest.mjs';
const noting = (name) =>
  moduleWith({
    params: { FILES: ['notes.txt'], ASSETS: ['*'] },
    takes: 'files: L0AppendFile, assets: L0Assets',
    body: `files.append('notes.txt', '', assets.emit('${name}.txt', ''));`,
  });

const FILES = {
  'index.html': '<script type="module" src="/src/main.ts"></script>',
  'vite.config.js': `import hira from 'hira/vite';
export default { base: '/app/', plugins: [hira()], test: { coverage: { include: ['src/size.ts'], reporter: 'lcovonly' } } };`,
  'size.txt': '3',
  'src/main.ts': "import './size'; import '../lib/loaded'; import '../lib/untested';",
  'src/scanned.ts': noting('scanned'),
  'lib/loaded.ts': noting('loaded'),
  'lib/untested.ts': noting('untested'),
  'tests/fixture.ts': noting('fixture'),
  'src/size.ts': `import type { L0Core, L0FileReader } from 'hira';
export namespace size {
  'use hira';
  export const CAPABILITY_PARAMS = { READ_FILES: ['size.txt'] };
  export const outputs = { value: 0 };
  export function config(core: L0Core, reader: L0FileReader) {
    core.setOutput('value', Number(reader.readText('size.txt')));
  }
}
export function called() {
  return size.outputs.value;
}
export function neverCalled() {
  return -1;
}
`,
  'tests/size.test.ts': `import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import '../lib/loaded';
import { called } from '../src/size';
import './fixture';
test('size', () => {
  console.log('size is ' + called());
  expect(called()).toBe(Number(readFileSync('size.txt', 'utf8')));
  expect(readFileSync('hira-gen/notes.txt', 'utf8')).toContain('/app/fixture.txt');
});`,
};

describe('Vitest', { timeout: 120_000 }, () => {
  let project;
  beforeAll(
    () =>
      void (project = installProject(FILES, ['vite@8', 'vitest@4', '@vitest/coverage-v8@4'], { keep: true })),
    180_000,
  );
  afterAll(() => project?.remove());

  test('runs, exits by itself, counts the right lines, and leaves the files of a build', () => {
    project.run(process.execPath, [VITE, 'build']);
    const built = readTree(project.path('hira-gen'));
    project.write({ 'node_modules/.cache': null });
    const { output } = project.run(process.execPath, [VITEST, 'run', '--coverage']);
    expect(output).toContain('1 passed');
    expect(output).not.toMatch(/close timed out|prevents/);
    const hits = Object.fromEntries(
      [...project.read('coverage/lcov.info').matchAll(/^DA:(\d+),(\d+)/gm)].map(([, line, count]) => [
        line,
        Number(count),
      ]),
    );
    expect(hits).toMatchObject({ 11: 2, 14: 0 });
    // The build-time line is neither covered nor missed.
    expect(hits).not.toHaveProperty('7');
    expect(readTree(project.path('hira-gen'))).toEqual(built);
  });

  test('in watch mode, runs a test again when a file that its module reads changes', async () => {
    const { lines } = startNode(project.root, [VITEST, '--watch']);
    await eventually(() => lines.join('\n')).toMatch(/size is 3[^]*Waiting for file changes/);
    project.write({ 'size.txt': '4' });
    await eventually(() => lines.join('\n')).toMatch(/size is 4[^]*1 passed/);
  });
});
