import { expect, test } from 'vitest';
import { copyExample } from '../helpers/examples.js';
import { run } from '../helpers/packed.js';
import { createProject } from '../helpers/project.js';
import { tsc } from '../helpers/tsc.js';
import { BIN } from '../runtimes/project.js';

test('the generated package is packed, installed, type-checked and used', { timeout: 300_000 }, async () => {
  const project = copyExample('npm-package');
  expect(await tsc(project)).toBe('');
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
  expect(await tsc(user)).toBe('');
  expect(run(user.root, process.execPath, ['main.js']).stdout).toBe('"Source Serif", serif\n');
});
