import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { toKey } from '../../src/files/paths.ts';
import { HOME } from '../../src/home.ts';
import { moduleId, Owners } from '../../src/policy/owner.ts';
import { Disk } from '../../src/policy/packages/disk.ts';
import { folderOf, link } from '../config/folder.js';

// These layouts are written by hand. tests/package has npm and pnpm make them.

const pack = (folder, name, dependencies, more) => ({
  [`${folder}/package.json`]: { name, dependencies, ...more },
});
const app = (dependencies, more) => pack('.', 'app', dependencies, more);
const lock = (packages) => ({ 'node_modules/.package-lock.json': { packages } });

function ownerOf(folder, files, root = '.') {
  const { kind, name } = new Owners(join(folderOf(Object.assign({}, ...files)), root)).of(
    `${folder}/lib/a.js`,
  );
  return `${kind} ${name}`.trim();
}

test("a package's command does not make hira read every other package's manifest", () => {
  const manifest = vi.spyOn(Disk.prototype, 'manifest');
  const record = lock({ 'node_modules/acme': { bin: { acme: 'bin/acme.js' } } });
  const files = [
    app({ acme: '1', other: '1' }),
    pack('node_modules/acme', 'acme'),
    pack('node_modules/other', 'other'),
  ];
  expect(ownerOf('node_modules/acme', [...files, record])).toBe('installed acme');
  expect(manifest.mock.calls.filter(([folder]) => folder.endsWith('other'))).toEqual([]);
});

describe('outside node_modules', () => {
  test.each([
    ['src', 'project', [app(), { 'src/package.json': { type: 'module' } }]],
    ['packages/ui', 'workspace @us/ui', [app(), pack('packages/ui', '@us/ui')]],
    ['packages/ui', 'workspace ./packages/ui', [app(), pack('packages/ui', 'hira')]],
    [
      '../ui',
      'workspace ui',
      [app(), pack('packages/ui', 'ui'), pack('packages/web', 'web')],
      'packages/web',
    ],
    ['../shared', 'project', [app(), { 'web/index.html': '' }], 'web'],
  ])('%s is %s', (folder, expected, files, root) => {
    expect(ownerOf(folder, files, root)).toBe(expected);
  });

  test("only the running hira's own folder is std", () => {
    const root = folderOf({ ...app({ hira: '1' }), ...pack('node_modules/hira', 'hira') });
    const owners = new Owners(root);
    expect(owners.of(toKey(root, join(HOME, 'src/std/dotenv.ts')))).toMatchObject({
      kind: 'std',
      name: 'hira',
    });
    expect(owners.of('node_modules/hira/src/std/dotenv.ts')).toMatchObject({
      kind: 'installed',
      name: 'node_modules/hira',
    });
  });
});

describe('in a flat node_modules', () => {
  const acme = 'node_modules/acme';
  const nested = 'node_modules/kit/node_modules/acme';
  const kit = (spec, more) => ({
    ...app({ kit: '1' }, more),
    ...pack('node_modules/kit', 'kit', { acme: spec }),
  });
  const real = pack(acme, 'acme');

  test.each([
    ['a direct dependency, whatever it claims', acme, 'acme', [app({ acme: '1' }), pack(acme, 'other')]],
    ['an alias of the project', acme, 'acme', [app({ acme: 'npm:other@1' }), pack(acme, 'other')]],
    ['a scoped package', 'node_modules/@a/b', '@a/b', [app({ '@a/b': '1' }), pack('node_modules/@a/b', 'x')]],
    ['a nested package.json', acme, 'acme', [app({ acme: '1' }), real, pack(`${acme}/lib`, 'other')]],
    ['a package that the user copied in', acme, 'acme', [real]],
    ["a dependency's dependency", acme, 'acme', [kit('^1.0.0 || >=2'), real]],
    ['one that claims another name', acme, acme, [kit('^1'), pack(acme, 'other')]],
    [
      'one that npm took from a file',
      acme,
      acme,
      [kit('^1'), real, lock({ [acme]: { resolved: 'file:x.tgz' } })],
    ],
    [
      'one that comes from a file for a package whose command has the same name',
      acme,
      'kit>acme',
      [
        kit('./a.tgz'),
        real,
        lock({
          'node_modules/kit': { bin: { acme: 'a/{}' }, dependencies: { acme: './a.tgz' } },
          [acme]: {},
        }),
      ],
    ],
    ['one that npm knows as an alias', acme, acme, [kit('^1'), real, lock({ [acme]: { name: 'other' } })]],
    ...[
      'npm:other@1',
      'https://example.com/acme/-/acme-1.0.0.tgz',
      'user/repo',
      'file:a.tgz',
      'a.tgz',
      '..',
    ].map((spec) => [`one that comes from ${spec}`, acme, 'kit>acme', [kit(spec), real]]),
    [
      'one that the project overrides',
      acme,
      'acme',
      [kit('^1', { overrides: { acme: 'npm:fork@1' } }), pack(acme, 'fork')],
    ],
    [
      'an alias that also serves an honest range',
      acme,
      'kit>acme',
      [
        kit('npm:other@1'),
        app({ honest: '1', kit: '1' }),
        pack('node_modules/honest', 'honest', { acme: '*' }),
        real,
      ],
    ],
    [
      'an alias that only the registry lists',
      acme,
      'kit>acme',
      [kit('*'), real, lock({ 'node_modules/kit': { dependencies: { acme: 'npm:other@1' } } })],
    ],
    [
      "an alias of another workspace's dependency",
      acme,
      'kit>acme',
      [kit('npm:other@1'), app({}, { workspaces: ['libs/*'] }), pack('libs/ui', 'ui', { kit: '1' }), real],
    ],
    [
      'a second version that npm nested',
      nested,
      'acme',
      [kit('2'), pack(nested, 'acme'), lock({ [nested]: {} })],
    ],
    [
      'a bundled one',
      nested,
      'kit>acme',
      [kit('2'), pack(nested, 'acme'), lock({ [nested]: { inBundle: true } })],
    ],
    [
      'a shipped one with a forged record',
      nested,
      'kit>acme',
      [
        kit('2'),
        pack(nested, 'acme'),
        { 'node_modules/kit/node_modules/.package-lock.json': { packages: { [acme]: {} } } },
      ],
    ],
    [
      'one from a shrinkwrap file',
      nested,
      'kit>acme',
      [
        kit('2'),
        pack(nested, 'acme'),
        lock({ [nested]: {} }),
        { 'node_modules/kit/npm-shrinkwrap.json': {} },
      ],
    ],
    ['a folder with a wildcard for a name', 'node_modules/kit/x/node_modules/*', 'kit>%2A', [kit('1')]],
    [
      'packages that bring each other',
      acme,
      'node_modules/acme>b>acme',
      [kit('1'), pack(acme, 'acme', { b: 'npm:x@1' }), pack('node_modules/b', 'b', { acme: 'npm:y@1' })],
    ],
    [
      "an alias that also serves the project's range",
      acme,
      'kit>acme',
      [
        kit('npm:other@1'),
        app({ acme: '1', kit: '1' }),
        real,
        lock({ 'node_modules/kit': { dependencies: { acme: 'npm:other@1' } } }),
      ],
    ],
    [
      "the project's own, beside an alias that npm nested",
      acme,
      'acme',
      [
        kit('npm:other@1'),
        app({ acme: '1', kit: '1' }),
        real,
        pack(nested, 'other'),
        lock({ 'node_modules/kit': { dependencies: { acme: 'npm:other@1' } } }),
      ],
    ],
    ['a broken manifest', acme, acme, [kit('1'), { [`${acme}/package.json`]: '{' }]],
  ])('%s', (_, folder, name, files) => {
    expect(ownerOf(folder, files)).toBe(`installed ${name}`);
  });
});

describe("in pnpm's store", () => {
  const stored = (entry, name) => `node_modules/.pnpm/${entry}/node_modules/${name}`;
  const kit = (name, spec, target) => ({
    ...app({ kit: '1' }),
    'node_modules/kit': link(stored('kit@1.0.0', 'kit')),
    ...pack(stored('kit@1.0.0', 'kit'), 'kit', { [name]: spec }),
    [stored('kit@1.0.0', name)]: link(target),
  });
  const published = stored('@a+acme@1.0.0', '@a/acme');
  const packed = stored('@a+acme@file+x.tgz', '@a/acme');

  test.each([
    [
      'by the link of the project',
      packed,
      'mine',
      [app({ mine: 'file:x.tgz' }), { 'node_modules/mine': link(packed) }],
    ],
    ["a dependency's dependency", published, '@a/acme', [kit('@a/acme', '1', published)]],
    ["a dependency's alias", published, 'kit>other', [kit('other', 'npm:@a/acme@1', published)]],
    ["a dependency's tarball", packed, 'kit>@a/acme', [kit('@a/acme', 'file:x.tgz', packed)]],
    ['a tarball behind a range', packed, packed, [kit('@a/acme', '1', packed)]],
    [
      'by its hoisted link',
      published,
      '@a/acme',
      [app(), { 'node_modules/.pnpm/node_modules/@a/acme': link(published) }],
    ],
    [
      "by the project's alias before its hoisted link",
      published,
      'mine',
      [
        app({ mine: 'npm:@a/acme@1' }),
        { 'node_modules/mine': link(published), 'node_modules/.pnpm/node_modules/@a/acme': link(published) },
      ],
    ],
    ['a leftover', published, published, [app()]],
    [
      'by the link of a workspace package',
      packed,
      'mine',
      [
        app(),
        { 'pnpm-workspace.yaml': "packages:\n  # ours\n  - 'libs/**'\nother:\n  - x\n" },
        pack('libs/a/ui', 'ui', { mine: 'file:x.tgz' }),
        { 'libs/a/ui/node_modules/mine': link(packed) },
      ],
    ],
  ])('%s', (_, folder, name, files) => {
    expect(ownerOf(folder, [pack(folder, '@a/acme'), ...files])).toBe(`installed ${name}`);
  });
});

test("a module's name cannot pass for a wildcard or for another id", () => {
  const acme = { kind: 'installed', name: 'acme' };
  expect(moduleId(acme, '', 'déploy')).toBe('acme#déploy');
  expect(moduleId(acme, '', '*#a>\n')).toBe('acme#%2A%23a%3E%0A');
  expect(moduleId({ kind: 'project' }, 'src/[id].ts', 'page')).toBe('src/[id].ts#page');
});
