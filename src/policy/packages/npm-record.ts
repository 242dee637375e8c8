import { dirname, join } from 'node:path';
import { toKey } from '../../files/paths.ts';
import { asObject, upFrom, type Disk, type InstalledManifest } from './disk.ts';

const RECORD = 'node_modules/.package-lock.json';
/** A package's `bin` often has the package's own name as a key, with a path that would pass for a spec. */
const COMMANDS = /"bin":\s*\{[^{}]*\}/g;

/** What npm recorded when it installed a folder. */
export function npmRecord(disk: Disk, folder: string): InstalledManifest | undefined {
  for (const above of installRoots(folder)) {
    const record = asObject(disk.json(join(above, RECORD))?.packages)[toKey(above, folder)];
    if (record) return asObject(record);
  }
  return undefined;
}

/**
 * Every version spec that npm recorded for a name, and maybe other text. Warm builds ask this, and a search
 * costs a fraction of parsing the record.
 */
export function npmSpecs(disk: Disk, folder: string, name: string): string[] {
  return installRoots(folder).flatMap((above) =>
    (disk.text(join(above, RECORD)) ?? '')
      .replace(COMMANDS, '')
      .split(`"${name}":`)
      .slice(1)
      .flatMap((rest) => /^\s*"([^"]*)/.exec(rest)?.[1] ?? []),
  );
}

/** A record inside a package came with that package, and does not count. */
function installRoots(folder: string): string[] {
  return upFrom(dirname(folder)).filter((above) => !/[\\/]node_modules(?:[\\/]|$)/.test(above));
}
