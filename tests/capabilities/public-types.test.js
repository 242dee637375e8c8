import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { HOME } from '../../src/home.ts';
import { project } from '../generated/project.js';

const tsc = (...args) =>
  execFileSync(process.execPath, [join(HOME, 'node_modules/typescript-7/bin/tsc'), ...args], {
    encoding: 'utf8',
  });

test('the public types check in a browser app, and load nothing of the compiler or of Node', () => {
  const app = project({
    'build.json': JSON.stringify({
      extends: join(HOME, 'tsconfig.build.json'),
      compilerOptions: { outDir: 'types', rootDir: HOME, types: [] },
      include: [join(HOME, 'src/index.ts')],
    }),
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        strict: true,
        noEmit: true,
        types: [],
        lib: ['es2020'],
        paths: { hira: ['./types/src/index.d.ts'] },
      },
      files: ['main.ts'],
    }),
    'main.ts': `import type { L0AppendFile, L0Assets, L0CodeReader, L0CodeWriter, L0Core, L0Env, L0FileReader } from 'hira';
      export type Others = [L0AppendFile, L0CodeReader, L0CodeWriter, L0Core, L0Env];
      export function config(reader: L0FileReader, assets: L0Assets) {
        // @ts-expect-error: a read can miss
        assets.emit('a', reader.readBytes('a'));
      }`,
  });
  tsc('-p', app.path('build.json'));
  const loaded = tsc('-p', app.path('tsconfig.json'), '--listFiles').split('\n');
  expect(
    loaded.filter(
      (file) => file.includes('/types/src/') && !/\/(?:capabilities\/[\w-]+|index)\.d\.ts/.test(file),
    ),
  ).toEqual([]);
  expect(loaded.some((file) => file.includes('file-reader.d.ts'))).toBe(true);
});
