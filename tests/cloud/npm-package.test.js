import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copyExample } from '../helpers/examples.js';
import { run } from '../helpers/packed.js';
import { createProject, REPO } from '../helpers/project.js';
import { BIN } from '../runtimes/project.js';

const TSC = join(REPO, 'node_modules/typescript-7/bin/tsc');

test('the generated package is packed, installed, type-checked and used', { timeout: 300_000 }, () => {
  const project = copyExample('npm-package');
  run(project.root, process.execPath, [TSC]);
  run(project.root, process.execPath, [BIN, 'run', 'pack', '--', 'out']);
  const user = createProject({
    'tsconfig.json': { compilerOptions: { module: 'nodenext', strict: true } },
    'main.ts': `import { token } from 'example-brand';
      // @ts-expect-error: there is no such token
      token('font.title');
      console.log(token('font.body'));`,
  });
  user.write({ node_modules: null });
  run(user.root, 'npm', ['install', '--offline', '--no-audit', project.path('out/example-brand-1.0.0.tgz')]);
  run(user.root, process.execPath, [TSC]);
  expect(run(user.root, process.execPath, ['main.js']).stdout).toBe('"Source Serif", serif\n');
});
