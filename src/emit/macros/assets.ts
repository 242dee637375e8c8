import { posix } from 'node:path';
import { digest } from '../../files/hash.ts';
import type { PathKey } from '../../files/paths.ts';
import type { MacroAsset } from '../../run/result.ts';
import type { AddedAsset } from '../../sandbox/guest/macros/expansion.ts';
import { distinctBy } from '../../split/distinct-by.ts';

/** These rules work only at the start of a style sheet. */
const MUST_LEAD = /@(?:import|charset|namespace)\b/i;

/** One script's assets, each once. Style sheets in a row are joined: a dev server sends each as a request. */
export function assetsOf(file: PathKey, added: AddedAsset[]): MacroAsset[] {
  const joined: AddedAsset[] = [];
  for (const asset of distinctBy(added, ({ type, content }) => `${type} ${content}`)) {
    const last = joined.at(-1);
    if (asset.type === 'css' && last?.type === 'css' && !MUST_LEAD.test(asset.content))
      last.content += `\n${asset.content}`;
    else joined.push({ ...asset });
  }
  // The bundler takes the name for a file beside the calling one, so relative URLs start there.
  const base = posix.basename(file);
  return joined.map(({ type, content }) => ({
    name: `${base}.macro-${digest(content).slice(0, 12)}.${type}`,
    content,
  }));
}
