import { createFilter } from '@rollup/pluginutils';
import { escapePath, globSync } from 'tinyglobby';
import type { Config } from '../config/options.ts';
import { fromKey, type PathKey } from '../files/paths.ts';

// Loaded only for a project whose `scan`, `include` or `exclude` needs it.

export interface Globs {
  includes(key: PathKey): boolean;
  scan(): PathKey[];
}

export function globsOf({ root, scan, include, exclude, outDir }: Config): Globs {
  const filter = createFilter(include, exclude, { resolve: root });
  return {
    includes: (key) => filter(fromKey(root, key)),
    scan: () => globSync(scan, { cwd: root, ignore: ['**/node_modules/**', `${escapePath(outDir)}/**`] }),
  };
}
