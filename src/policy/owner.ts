import { join, posix, resolve } from 'node:path';
import { isInstalled, isUnder, toKey, type PathKey } from '../files/paths.ts';
import { HOME } from '../home.ts';
import { Disk } from './packages/disk.ts';
import { escapeName, installedAt, InstalledNames } from './packages/names.ts';

/** Whose a file is. Only an `installed` owner needs its requests allowed. */
export interface Owner {
  kind: 'project' | 'workspace' | 'std' | 'installed';
  /** The start of its modules' ids. Empty for the project. */
  name: string;
  folder: PathKey;
}

const PROJECT: Owner = { kind: 'project', name: '', folder: '' };

/** Finds the owners of files. It remembers what it has read, so make a new one after an install. */
export class Owners {
  readonly #root: string;
  readonly #disk = new Disk();
  readonly #names: InstalledNames;
  readonly #std: Owner;
  readonly #byFolder = new Map<PathKey, Owner>();

  /** `root` is a real path. */
  constructor(root: string) {
    this.#root = root;
    this.#names = new InstalledNames(root, this.#disk);
    this.#std = { kind: 'std', name: 'hira', folder: toKey(root, join(HOME, 'src', 'std')) };
  }

  /** `file` is the key of a real path. */
  of(file: PathKey): Owner {
    if (isUnder(this.#std.folder, file)) return this.#std;
    if (!isInstalled(file)) return this.#remember(posix.dirname(file), (folder) => this.#local(folder));
    return this.#remember(installedAt(file)?.folder ?? file, (folder) => ({
      kind: 'installed',
      name: this.#names.of(folder),
      folder,
    }));
  }

  #remember(folder: PathKey, find: (folder: PathKey) => Owner): Owner {
    if (!this.#byFolder.has(folder)) this.#byFolder.set(folder, find(folder));
    return this.#byFolder.get(folder)!;
  }

  #local(folder: PathKey): Owner {
    // The root and the folders above it are the project's, whichever of them has the package.json.
    if (/^(?:\.|\.\.(?:\/\.\.)*|\/|[A-Z]:\/?)$/.test(folder)) return PROJECT;
    const name = this.#disk.manifest(resolve(this.#root, folder))?.name;
    if (typeof name !== 'string' || name === '')
      return this.#remember(posix.dirname(folder), (above) => this.#local(above));
    return {
      kind: 'workspace',
      name: escapeName(name.toLowerCase() === 'hira' ? `./${folder}` : name),
      folder,
    };
  }
}

/** `package#name`, or `src/file.ts#name` for the project's own modules. */
export function moduleId(owner: Owner, file: PathKey, name: string): string {
  if (owner.kind === 'project') return `${file}#${name}`.replaceAll('*', '%2A');
  return `${owner.name}#${escapeName(name)}`;
}
