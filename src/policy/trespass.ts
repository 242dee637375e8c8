import type { PathKey } from '../files/paths.ts';
import type { Owner } from './owner.ts';

/** Why an installed package may not make an import, if it may not. `to` is the owner of `target`. */
export function trespass(from: Owner, to: Owner, specifier: string, target: PathKey): string | undefined {
  if (from.kind !== 'installed' || to.folder === from.folder || to.kind === 'std') return undefined;
  // Tools keep the project's data in dot folders such as node_modules/.cache.
  const isPackage =
    to.kind === 'installed' && !target.slice(target.lastIndexOf('node_modules/') + 13).startsWith('.');
  if (!isPackage) return `the package ${from.name} may not import the project's files`;
  return /^[./]|\.\./.test(specifier) ? `it leaves the package ${from.name}` : undefined;
}
