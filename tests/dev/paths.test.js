import { posix, win32 } from 'node:path';
import { expect, test } from 'vitest';
import { fromKey, isInstalled, toKey } from '../../src/files/paths.ts';

test.each([
  [String.raw`C:\app\src\a.ts`, 'src/a.ts'],
  ['C:/app/src/a.ts', 'src/a.ts'],
  [String.raw`c:\app/src\a.ts`, 'src/a.ts'],
  [String.raw`C:\APP\src\a.ts`, 'src/a.ts'],
  ['/C:/app/src/a.ts', 'src/a.ts'],
  [String.raw`\\?\C:\app\src\a.ts`, 'src/a.ts'],
  ['//?/c:/app/src/a.ts', 'src/a.ts'],
  [String.raw`C:\app\lib\..\src\.\a.ts`, 'src/a.ts'],
  [String.raw`src\a.ts`, 'src/a.ts'],
  [String.raw`C:\app-two\a.ts`, '../app-two/a.ts'],
  [String.raw`d:\shared\a.ts`, 'D:/shared/a.ts'],
])('on Windows, %s has the key %s', (path, key) => {
  const root = String.raw`C:\app`;
  expect(toKey(root, path, win32)).toBe(key);
  expect(toKey(root, fromKey(root, key, win32), win32)).toBe(key);
  expect(fromKey(root, key, win32)).toMatch(/^[CD]:\/[^\\]+$/);
});

test.each([
  String.raw`\\host\share\app\a.ts`,
  '//host/share/app/a.ts',
  String.raw`\\?\UNC\host\share\app\a.ts`,
])('on a Windows share, %s has the key a.ts', (path) =>
  expect(toKey(String.raw`\\host\share\app`, path, win32)).toBe('a.ts'),
);

test('an installed file is known as one in a Windows spelling', () => {
  expect(isInstalled(toKey(String.raw`C:\app`, String.raw`C:\app\node_modules\a\index.js`, win32))).toBe(
    true,
  );
});

test.each([
  ['/app/src/a.ts', 'src/a.ts'],
  ['/app//src/../src/a.ts', 'src/a.ts'],
  ['/app-two/a.ts', '../app-two/a.ts'],
  [String.raw`/app/back\slash.ts`, String.raw`back\slash.ts`],
])('elsewhere, %s has the key %s', (path, key) => expect(toKey('/app', path, posix)).toBe(key));
