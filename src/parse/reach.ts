import { exported, type HiraModule, isValue, type Item, type Ref, type Scope, pathThrough } from './model.ts';

/** A use of an import, with the exported names that lead to the used part. No names means all of it. */
export interface ImportUse {
  item: Item;
  path: string[];
}

/** What a piece of code reaches in one hop, within its file. */
export interface Reach {
  items: Item[];
  imports: ImportUse[];
  /** Modules whose outputs it reads. The `outputs` expression itself is not reached. */
  outputs: HiraModule[];
  /** Blocks that are used as a whole, so that any export may be read. */
  blocks: Scope[];
  globals: Ref[];
}

export function noReach(): Reach {
  return { items: [], imports: [], outputs: [], blocks: [], globals: [] };
}

/** The items that a name means as a value. */
export function lookUp(from: Scope, name: string): Item[] {
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    if (name === scope.self) return [scope.item!];
    const items = scope.bindings.get(name);
    if (items?.some(isValue)) return items.every(isValue) ? items : items.filter(isValue);
    const merged = scope.item && inMergedBlocks(scope, name);
    if (merged) return merged;
  }
  return [];
}

/** Blocks of one name see each other's exports. */
function inMergedBlocks({ parent, item }: Scope, name: string): Item[] | undefined {
  for (const { block } of parent!.bindings.get(item!.names[0])!) {
    const items = block?.exports.has(name) && exported(block, name).filter(isValue);
    if (items && items.length > 0) return items;
  }
  return undefined;
}

/** The module whose `outputs` an item is. */
export function outputsOwner(item: Item): HiraModule | undefined {
  return item.scope.module?.outputs === item ? item.scope.module : undefined;
}

function addBinding(items: Item[], path: string[], reach: Reach): void {
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    const owner = outputsOwner(item);
    if (owner) {
      reach.outputs.push(owner);
      continue;
    }
    reach.items.push(item);
    if (item.origin) reach.imports.push({ item, path: pathThrough(item.origin, path) });
    else if (item.block && path.length === 0) reach.blocks.push(item.block);
    else if (item.block) addExport(item.block, path, reach);
  }
}

/** Adds what an export of a file or a block is. */
export function addExport(scope: Scope, path: string[], reach: Reach): void {
  addBinding(exported(scope, path[0]).filter(isValue), path.slice(1), reach);
}

export function addRef(scope: Scope, ref: Ref, reach: Reach): void {
  const items = lookUp(scope, ref.name);
  if (items.length === 0) reach.globals.push(ref);
  else if (!ref.picks) addBinding(items, ref.path, reach);
  else
    for (const pick of [...ref.picks, ...(ref.picks.length > 0 ? [] : [''])])
      addBinding(items, [...ref.path, pick], reach);
}

export function reachOf({ scope, uses }: Item): Reach {
  const reach = noReach();
  for (let i = 0; i < uses.refs.length; i++) addRef(scope, uses.refs[i], reach);
  return reach;
}
