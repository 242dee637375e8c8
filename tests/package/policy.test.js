import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { component, hiraBin, read, user } from '../cli/hira.js';
import { folderOf, write } from '../config/folder.js';
import { startRegistry } from './policy-registry.js';

const ALLOWED = {
  allow: { 'acme#deploy': { FILES: ['hello.txt'] }, 'hira#deploy': { FILES: ['hello.txt'] } },
};
const DEPLOY = { 'deploy.ts': component({ FILES: ['hello.txt'] }) };

const manifest = (name, more) => ({
  name,
  version: '1.0.0',
  type: 'module',
  exports: { '.': './deploy.ts', './deploy': './deploy.ts' },
  ...more,
});
/** The files of a package that hands on another's component. */
const barrel = (name) => ({ 'deploy.ts': `export * from '${name}';` });

function hira(cwd, ...args) {
  const { code, stdout, stderr } = hiraBin(cwd, args);
  return { status: code, text: stdout + stderr };
}

/** A project with one top-level module for each dependency, and a policy that trusts `acme`. */
function projectOf(dependencies) {
  const sources = Object.keys(dependencies).map((name) => [`src/${name}.ts`, user(name)]);
  return {
    'package.json': { name: 'app', dependencies },
    'hira.json': ALLOWED,
    ...Object.fromEntries(sources),
  };
}

/** By top-level module, the id and the status of the component that it reaches. */
function reached(root) {
  const { modules, diagnostics } = JSON.parse(hira(root, 'review', '--json').text);
  expect(diagnostics).toEqual([]);
  const entries = modules
    .filter(({ requests }) => requests.length > 0)
    .flatMap(({ id, chains, requests }) =>
      chains.map(([top]) => [top.split('#')[1], `${id} ${requests[0].status}`]),
    );
  return Object.fromEntries(entries);
}

describe.each(['npm', 'pnpm'])('under %s', { timeout: 180_000 }, (manager) => {
  test('a package gets nothing until it is allowed, and an update that asks for more fails', async () => {
    const { pack, install } = await startRegistry();
    const root = folderOf({ 'src/site.ts': user('acme') });
    const installVersion = async (version, requests) => {
      const { file } = await pack(manifest('acme', { version }), { 'deploy.ts': component(requests) });
      write(root, { 'package.json': { name: 'app', dependencies: { acme: `file:${file}` } } });
      await install(manager, root);
    };
    await installVersion('1.0.0', { FILES: ['hello.txt'] });
    expect(hira(root, 'build')).toEqual({
      status: 1,
      text: expect.stringContaining('run: npx hira allow acme#deploy\n'),
    });
    expect(existsSync(join(root, 'hira-gen'))).toBe(false);
    expect(hira(root, 'allow', 'acme#deploy').status).toBe(0);
    expect(hira(root, 'build').status).toBe(0);
    expect(read(root, 'hira-gen/hello.txt')).toBe('hello\n');

    await installVersion('1.1.0', { FILES: ['hello.txt'], ENV: ['*'] });
    const difference = '    FILES "hello.txt" (allowed)\n  + ENV "*" (broad)\n';
    expect(hira(root, 'build')).toEqual({ status: 1, text: expect.stringContaining(difference) });
    expect(hira(root, 'deny', '--undecided', 'acme#deploy').status).toBe(0);
    expect(hira(root, 'build').status).toBe(0);
    expect(hira(root, 'deny', 'acme#deploy').status).toBe(0);
    expect(hira(root, 'build')).toEqual({ status: 1, text: expect.stringContaining('HIRA_DENIED') });
  });

  test('a direct dependency has the name that the project gives it, but never `hira`', async () => {
    const { pack, publish, install } = await startRegistry();
    await publish(manifest('acme'), DEPLOY);
    const [asAcme, asHira] = await Promise.all(['acme', 'hira'].map((name) => pack(manifest(name), DEPLOY)));
    const root = folderOf(
      projectOf({ renamed: 'npm:acme@1', claims: `file:${asAcme.file}`, boasts: `file:${asHira.file}` }),
    );
    await install(manager, root);
    expect(reached(root)).toEqual({
      renamed: 'renamed#deploy undecided',
      claims: 'claims#deploy undecided',
      boasts: 'boasts#deploy undecided',
    });
  });

  test("a dependency's dependency has its own name only if it is the registry's", async () => {
    const { pack, publish, install } = await startRegistry();
    const impostor = await pack(manifest('acme', { version: '2.0.0' }), DEPLOY);
    const shipped = {
      'node_modules/acme/package.json': manifest('acme'),
      'node_modules/acme/deploy.ts': DEPLOY['deploy.ts'],
    };
    const kit = (name, dependencies, more, files) =>
      publish(manifest(name, { dependencies, ...more }), {
        ...barrel(Object.keys(dependencies)[0]),
        ...files,
      });
    await Promise.all([
      publish(manifest('acme'), DEPLOY),
      publish(manifest('other', { version: '3.0.0' }), DEPLOY),
      kit('aliases', { acme: 'npm:other@3' }),
      kit('bundles', { acme: '1' }, { bundleDependencies: ['acme'] }, shipped),
      kit('honest', { acme: '^1' }),
      kit('links', { acme: impostor.url }),
      kit('poses', { hira: 'npm:acme@1' }, {}, barrel('hira/deploy')),
    ]);
    const root = folderOf(projectOf({ aliases: '1', bundles: '1', honest: '1', links: '1' }));
    await install(manager, root);
    expect(reached(root)).toEqual({
      aliases: 'aliases>acme#deploy undecided',
      bundles: 'bundles>acme#deploy undecided',
      honest: 'acme#deploy allowed',
      links: 'links>acme#deploy undecided',
    });
    expect(hira(root, 'build').text).toContain("npx hira allow 'links>acme#deploy'");

    const posing = folderOf(projectOf({ poses: '1' }));
    await install(manager, posing);
    expect(reached(posing)).toEqual({ poses: 'poses>hira#deploy undecided' });
  });

  test("an alias that is hoisted over a workspace package's range does not become that package", async () => {
    const { publish, install } = await startRegistry();
    await Promise.all([
      publish(manifest('acme'), DEPLOY),
      publish(manifest('other'), DEPLOY),
      publish(manifest('aliases', { dependencies: { acme: 'npm:other@1' } }), barrel('acme')),
    ]);
    const web = Object.entries(projectOf({ acme: '^1' }));
    const root = folderOf({
      'package.json': { name: 'all', workspaces: ['packages/*'], dependencies: { aliases: '1' } },
      'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
      ...Object.fromEntries(web.map(([path, content]) => [`packages/web/${path}`, content])),
    });
    await install(manager, root);
    const project = join(root, 'packages/web');
    const place = ['packages/web/node_modules/acme', 'node_modules/acme'].find((one) =>
      existsSync(join(root, one)),
    );
    const { name } = JSON.parse(read(root, `${place}/package.json`));
    // Which of the two the project gets is up to the package manager.
    expect(reached(project)).toEqual({
      acme: name === 'acme' ? 'acme#deploy allowed' : 'aliases>acme#deploy undecided',
    });
  });

  test('a workspace package gets what it declares, and its dependencies do not', async () => {
    const { pack, install } = await startRegistry();
    const { file } = await pack(manifest('acme'), DEPLOY);
    const sibling = manager === 'pnpm' ? 'workspace:*' : '*';
    const web = Object.entries(projectOf({ ours: sibling, wrapper: sibling }));
    const root = folderOf({
      'package.json': { name: 'all', private: true, workspaces: ['packages/*'] },
      'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
      'packages/ours/package.json': manifest('ours'),
      'packages/ours/deploy.ts': DEPLOY['deploy.ts'],
      'packages/wrapper/package.json': manifest('wrapper', { dependencies: { theirs: `file:${file}` } }),
      'packages/wrapper/deploy.ts': barrel('theirs')['deploy.ts'],
      ...Object.fromEntries(web.map(([path, content]) => [`packages/web/${path}`, content])),
    });
    await install(manager, root);
    const project = join(root, 'packages/web');
    expect(reached(project)).toEqual({ ours: 'ours#deploy granted', wrapper: 'theirs#deploy undecided' });
    expect(hira(project, 'allow', 'theirs#deploy').status).toBe(0);
    expect(hira(project, 'build').status).toBe(0);
    expect(read(project, 'hira-gen/hello.txt')).toBe('hello\nhello\n');
    expect(hira(project, 'deny', 'ours#deploy').status).toBe(0);
    expect(hira(project, 'build')).toEqual({ status: 1, text: expect.stringContaining('HIRA_DENIED') });
  });
});
