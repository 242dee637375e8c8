import { dirname, join } from 'node:path';
import { isInstalled, toKey } from '../../files/paths.ts';
import { asObject, dependenciesOf, upFrom, type Disk, type Manifest } from './disk.ts';
import { workspaceFolders } from './workspaces.ts';

/** One package's dependency on another. Folders are real and absolute. */
export interface Edge {
  from: string;
  name: string;
  spec: string;
}

/** Who depends on which installed folder, under what name. */
export interface Graph {
  /** The user's own packages: the project, the folders above it, and workspace and linked packages. */
  own: Set<string>;
  /** By installed folder, nearest to the project first. */
  edges: Map<string, Edge[]>;
}

/** What npm recorded when it installed a folder. */
export function npmRecord(disk: Disk, folder: string): Manifest | undefined {
  for (const above of upFrom(dirname(folder))) {
    // A record inside a package came with that package.
    if (/[\\/]node_modules(?:[\\/]|$)/.test(above)) continue;
    const { packages } = disk.json(join(above, 'node_modules', '.package-lock.json')) ?? {};
    const record = asObject(packages)[toKey(above, folder)];
    if (record) return asObject(record);
  }
  return undefined;
}

export function readGraph(disk: Disk, root: string): Graph {
  const members = upFrom(root).flatMap((folder) => workspaceFolders(folder, disk.manifest(folder)));
  const own = new Set([...upFrom(root), ...members]);
  const edges = new Map<string, Edge[]>();
  const follow = (from: string, dependencies: [string, string][]): void => {
    for (const [name, spec] of dependencies) {
      const to = disk.resolve(from, name);
      if (to === undefined) continue;
      if (isInstalled(`${toKey(root, to)}/`)) edges.set(to, [...(edges.get(to) ?? []), { from, name, spec }]);
      else if (own.has(from)) own.add(to);
    }
  };
  // Both loops also visit what `follow` adds.
  for (const folder of own) follow(folder, dependenciesOf(disk.manifest(folder) ?? {}, { dev: true }));
  for (const folder of edges.keys()) {
    // npm installs what the registry lists for a package, which need not be what its package.json lists.
    const manifests = [disk.manifest(folder), npmRecord(disk, folder)];
    follow(
      folder,
      manifests.flatMap((manifest) => dependenciesOf(manifest ?? {})),
    );
  }
  return { own, edges };
}
