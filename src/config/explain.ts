import { findNodeAtLocation } from 'jsonc-parser';
import { diagnostic, type Diagnostic } from '../diagnostics/diagnostic.ts';
import { spell, type Mistake } from './check.ts';
import { locateIn, treeOf } from './jsonc.ts';
import { DEFAULTS } from './merge.ts';
import { advise } from './suggest.ts';

const MAX_REPORTED = 20;

/** Gives mistakes their suggestions and, if they are in the `text` of a file, their places. */
export function explain(mistakes: Mistake[], source: string, text?: string): Diagnostic[] {
  const tree = text === undefined ? undefined : treeOf(text);
  return mistakes.slice(0, MAX_REPORTED).map((mistake) => {
    const found = 'found' in mistake ? mistake.found : unknownKey(mistake, source);
    const node = tree && findNodeAtLocation(tree, mistake.path);
    const inKey = 'known' in mistake || mistake.inKey === true;
    return node ? { ...found, location: locateIn(text!, node, inKey) } : found;
  });
}

function unknownKey({ path, known }: Mistake & { known: readonly string[] }, source: string): Diagnostic {
  const name = String(path.at(-1));
  const isLimit = path.length === 1 && Object.hasOwn(DEFAULTS.limits, name);
  const advice = isLimit ? 'Move it into "limits".' : advise(name, known, 'keys here');
  return diagnostic('HIRA_CONFIG_UNKNOWN_KEY', { key: spell(path), source, advice });
}
