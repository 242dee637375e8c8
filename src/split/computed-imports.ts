import type { Item } from '../parse/model.ts';
import { type ComputedImport, nameOfImport } from '../sandbox/platform/computed-import.ts';
import { distinctBy } from './distinct-by.ts';

/** The computed imports that earlier tries of a run have made, by the key of the module whose code made them. */
export type ComputedByModule = Record<string, ComputedImport[]>;

/** Each try runs from the start, so code that keeps finding new names must be stopped. */
export const MOST_TRIES = 200;

export function withImports(known: ComputedByModule, key: string, more: ComputedImport[]): ComputedByModule {
  return { ...known, [key]: distinctBy([...(known[key] ?? []), ...more], nameOfImport) };
}

/**
 * Whether an item has a way to import a computed name. The guest says which file imports, and a package must not
 * get the project's files by naming one of them as the importer.
 */
export function mayComputeImports({ uses, origin }: Item): boolean {
  return (
    /^(?:node:)?module$/.test(origin?.specifier ?? '') ||
    uses.dynamicImports.some(({ specifier }) => /^(?:(?:node:)?module)?$/.test(specifier ?? '')) ||
    uses.refs.some(({ name, path, literalCall }) =>
      name === 'require'
        ? /^(?:(?:node:)?module)?$/.test(literalCall?.value ?? '')
        : path[0] === (name === 'module' ? 'require' : name === 'import.meta' && 'resolve'),
    )
  );
}
