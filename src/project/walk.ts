import { type Dirent, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { fromKey, type PathKey } from '../files/paths.ts';

/** A file that the scan came by. `isReal` says that no link is on the way to it. */
export type Visit = (key: PathKey, isReal: boolean) => void;

/** The folder of a pattern such as `src/**`, which needs no glob library. */
export function plainFolder(pattern: string): PathKey | undefined {
  return /^(?:\.\/)?((?:[\w-]+\/)*[\w-]+)\/\*\*$/.exec(pattern)?.[1];
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    // It has just been deleted, or the bundler will say what is wrong with it.
    return undefined;
  }
}

/** Visits the files under a folder as `folder/**` finds them: through links, and without dot files. */
export function walk(
  root: string,
  start: PathKey,
  isSkipped: (folder: PathKey) => boolean,
  visit: Visit,
): void {
  const seen = new Set<string>();
  const enter = (folder: PathKey, real: string | undefined): void => {
    if (real === undefined || seen.has(real) || isSkipped(folder)) return;
    seen.add(real);
    const path = fromKey(root, folder);
    const isReal = fromKey(root, real) === path;
    const entries: Dirent[] = attempt(() => readdirSync(path, { withFileTypes: true })) ?? [];
    for (const entry of entries) {
      if (entry.name[0] === '.' || entry.name === 'node_modules') continue;
      const key = `${folder}/${entry.name}`;
      const isLink = entry.isSymbolicLink();
      const kind = isLink ? attempt(() => statSync(fromKey(root, key))) : entry;
      if (kind?.isFile()) visit(key, isReal && !isLink);
      else if (kind?.isDirectory()) enter(key, isLink ? realOf(key) : `${real}/${entry.name}`);
    }
  };
  const realOf = (key: PathKey): string | undefined => attempt(() => realpathSync.native(fromKey(root, key)));
  enter(start, realOf(start));
}

/** A file as UTF-8, which Node reads in one native call. Bytes that are not UTF-8 become U+FFFD. */
export function peek(root: string, key: PathKey): string | undefined {
  return attempt(() => readFileSync(`${root}/${key}`, 'utf8'));
}
