import picomatch from 'picomatch';
import { escapePath, globSync } from 'tinyglobby';
import type { Config } from '../config/options.ts';
import type { PathKey } from '../files/paths.ts';

// Loaded only for a project whose `scan`, `include` or `exclude` needs it.

export interface Globs {
  includes(key: PathKey): boolean;
  scan(): PathKey[];
}

function matcher(patterns: string[]): (key: PathKey) => boolean {
  const match = picomatch(patterns.map((pattern) => pattern.replace(/^\.\//, '')), { dot: true });
  // `**` does not climb, so a file outside the root is also tried without its `../`.
  return (key) => match(key) || match(key.replace(/^(?:\.\.\/)+/, ''));
}

export function globsOf({ root, scan, include, exclude, outDir }: Config): Globs {
  const [isIncluded, isExcluded] = [matcher(include), matcher(exclude)];
  return {
    includes: (key) => (include.length === 0 || isIncluded(key)) && !isExcluded(key),
    scan: () => globSync(scan, { cwd: root, ignore: ['**/node_modules/**', `${escapePath(outDir)}/**`] }),
  };
}
