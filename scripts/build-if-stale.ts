import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { HOME } from '../src/home.ts';

const FOLDERS = ['src', 'plugin', 'scripts'];
const FILES = ['engine/engine.wasm', 'package.json', 'vite.config.ts'];

function changedAt(path: string): number {
  return statSync(join(HOME, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** Folders count too: removing a file changes only its folder. */
function pathsUnder(folder: string): string[] {
  if (changedAt(folder) === 0) return [];
  const names = readdirSync(join(HOME, folder), { recursive: true, encoding: 'utf8' });
  return [folder, ...names.map((name) => join(folder, name))];
}

/** Vitest's global setup. The worker and the engine always come from dist, even in a test of src. */
export function setup(): void {
  const builtAt = Math.min(changedAt('dist/engine.wasm'), changedAt('dist/types'));
  if ([...FILES, ...FOLDERS.flatMap(pathsUnder)].every((path) => changedAt(path) < builtAt)) return;
  const vite = join(dirname(createRequire(import.meta.url).resolve('vite/package.json')), 'bin/vite.js');
  // Under Vitest NODE_ENV is `test`, and the build must be the one that users get.
  const env = { ...process.env, NODE_ENV: 'production' };
  execFileSync(process.execPath, [vite, 'build', '--logLevel', 'warn'], { cwd: HOME, env, stdio: 'inherit' });
  // Tests check users' projects against the public types.
  const tsc = join(HOME, 'node_modules/typescript-7/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { cwd: HOME, stdio: 'inherit' });
}
