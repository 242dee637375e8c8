import { isInstalled, toKey } from '../../files/paths.ts';
import { dependenciesOf, upFrom, type Disk } from './disk.ts';
import { npmRecord } from './npm-record.ts';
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
