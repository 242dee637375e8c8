import { expect, test } from 'vitest';
import { appShowing, useBrowser } from '../helpers/browser.js';
import { DEPENDENCIES, PACKAGES, SHOWN_BY_USERS, USERS_OF_PACKAGES } from '../helpers/dependencies.js';
import { eventually, serve } from '../helpers/dev.js';
import { createProject } from '../helpers/project.js';

const open = useBrowser();

test('a cold start with --force loads once, and pre-bundles just what the application imports', async () => {
  const project = createProject({
    ...PACKAGES,
    ...USERS_OF_PACKAGES,
    'package.json': { type: 'module', dependencies: DEPENDENCIES },
  });
  const { server, url, lines, outputsOf } = await serve(project, { optimizeDeps: { force: true } });
  const optimizer = server.environments.client.depsOptimizer;
  await optimizer.scanProcessing;
  const known = () =>
    Object.keys({ ...optimizer.metadata.discovered, ...optimizer.metadata.optimized }).sort();
  expect(known()).toEqual(['of-a-package', 'wrapper', 'written']);

  const { text, seen } = await open(url());
  await eventually(text).toBe(SHOWN_BY_USERS);
  expect(known()).toEqual(['of-a-package', 'wrapper', 'written']);
  expect(seen).toMatchObject({ loads: 1, errors: [] });
  expect(lines.join('\n')).not.toMatch(/reload|error|fail/i);
  expect([await outputsOf('src/c.ts'), await outputsOf('src/d.ts')]).toEqual([
    { value: 'conditional' },
    { value: 'barrel' },
  ]);
});

test('a package that is first imported after the start gets its CommonJS dependency', async () => {
  const project = createProject({
    ...PACKAGES,
    ...appShowing('./a.ts'),
    'src/a.ts': "export const outputs = { value: 'plain' };",
    'package.json': { type: 'module', dependencies: DEPENDENCIES },
  });
  const { text } = await open((await serve(project)).url());
  await eventually(text).toBe('plain');
  project.write({ 'src/a.ts': USERS_OF_PACKAGES['src/c.ts'] });
  await eventually(text).toBe('conditional');
});
