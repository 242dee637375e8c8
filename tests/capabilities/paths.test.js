import { posix, win32 } from 'node:path';
import fc from 'fast-check';
import picomatch from 'picomatch';
import { describe, expect, test } from 'vitest';
import { checkPath, pathProblem } from '../../src/files/check-path.ts';
import { matches, reaches } from '../../src/files/glob.ts';
import { overlaps } from '../../src/files/overlap.ts';
import { refusal } from './host.js';

const joined = (pieces, separator, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((parts) => parts.join(separator));
const seeded = { seed: 1, numRuns: 2000 };

describe('the path check', () => {
  test.each([
    'a',
    'a b/é.txt',
    '.env',
    '.well-known/x',
    '[slug].md',
    'console.log',
    'a..b',
    '日本語/😀',
    'com10',
  ])('accepts %j', (path) => {
    expect([checkPath('m', path), checkPath('m', `./${path}`)]).toEqual([path, path]);
  });

  const escapes = [
    '',
    '.',
    '..',
    '../a',
    'a/../b',
    'a/./b',
    'a//b',
    'a/',
    '/a',
    './/a',
    'a\\b',
    'C:/a',
    'c:a',
  ];
  const windows = [
    'a:stream',
    'a.',
    'a ',
    'a./b',
    'NUL',
    'a/con.txt',
    'Com1.tar.gz',
    'aux .c',
    'PROGRA~1/a',
    'a?',
  ];
  const unprintable = ['a\0', 'a\n', '\ud800', 'a\u202etxt', 'é'.repeat(128), 'a/'.repeat(600) + 'a'];
  test.each([...escapes, ...windows, ...unprintable])('refuses bad path %#', (path) => {
    expect(refusal(() => checkPath('m', path))?.code).toBe('HIRA_BAD_PATH');
  });

  test('a path that passes means just itself, on POSIX and on Windows', () => {
    let passed = 0;
    const pieces = ['a', 'b', 'B', 'é', '/', '/', '.', '..', '\\', 'C:', ' ', '\0', 'nul', '%2e', '~'];
    const property = fc.property(joined(pieces, '', 6), (path) => {
      if (pathProblem(path)) return;
      passed++;
      expect(posix.resolve('/root', path)).toBe(`/root/${path}`);
      expect(win32.resolve('D:\\root', path)).toBe(`D:\\root\\${path.replaceAll('/', '\\')}`);
      for (const name of path.split('/')) expect(name).not.toMatch(/^nul(\.|$)|[. ]$|[\0\\:]/);
    });
    fc.assert(property, seeded);
    expect(passed).toBeGreaterThan(200);
  });
});

describe('globs', () => {
  const paths = joined(['a', 'b', 'ab', 'a.md', '.a'], '/', 4);
  const patterns = joined(['a', 'ab', '*', '**', 'a*', '*.md', '?', '.a', '{a,b}', '[a-b]'], '/', 3);

  test.each([
    ['a/**', 'a', { paths: true }, false],
    ['**', '../a', { paths: true, dot: true }, false],
    ['**/*.pem', '.ssh/A.PEM', { paths: true, nocase: true }, true],
    ['a.txt', 'A.txt', { paths: true }, false],
    ['caf\u00e9/*', 'cafe\u0301/a', { paths: true }, true],
    ['[slug]/*', '[slug]/a', { paths: true }, true],
    ['!a', 'b', { paths: true }, false],
    ['{a,{b,c}/d}', 'c/d', { paths: true }, true],
    ['import:@scope/*', 'import:@scope/a/b', { paths: false }, true],
    ['fn:$(a|b)', 'fn:$a', { paths: false }, false],
    [`${'*a'.repeat(40)}b`, 'a'.repeat(200), { paths: false }, false],
  ])('%s against %s', (pattern, value, options, expected) => {
    expect(matches(pattern, value, options)).toBe(expected);
  });

  test('refuses braces that multiply', () => {
    expect(refusal(() => matches('{a,b}'.repeat(40), 'a', { paths: true })).code).toBe('HIRA_GLOB_TOO_LARGE');
  });

  test('agree with picomatch, but for a last ** that it lets match nothing', () => {
    const property = fc.property(patterns, paths, fc.boolean(), (pattern, path, dot) => {
      expect(matches(pattern, path, { paths: true, dot })).toBe(
        picomatch(pattern.replace(/\*\*$/, '**/*'), { dot })(path),
      );
    });
    fc.assert(property, seeded);
  });

  test('no folder on the way to a match is skipped, and patterns with a common match overlap', () => {
    const property = fc.property(fc.array(patterns, { minLength: 8 }), paths, (all, path) => {
      const matching = all.filter((pattern) => matches(pattern, path, { paths: true }));
      for (const pattern of matching) {
        if (path.includes('/')) expect(reaches(pattern, posix.dirname(path))).toBe(true);
        for (const other of matching) expect(overlaps(pattern, other)).toBe(true);
      }
    });
    fc.assert(property, { ...seeded, numRuns: 500 });
  });
});
