import { ask } from './ask.ts';

/** Printable ASCII in the order of English collation. A capital ranks with its small letter. */
const ORDER = ' _-,;:!?.\'"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz';
const RANKS = Uint8Array.from(
  { length: 127 },
  (_, code) => ORDER.indexOf(String.fromCharCode(code).toLowerCase()) + 1,
);

/** The setups that collate so. */
const ENGLISH = ['["Collator",[]]', '["Collator",["en"]]', '["Collator",["en-US"]]'];
export const DEFAULT_COLLATOR = ENGLISH[0];

/** A sort compares very often, so the commonest case is answered without the host. */
export function collate(setup: string, a: string, b: string): number {
  const order = ENGLISH.includes(setup) ? compareAscii(a, b) : undefined;
  return order ?? (ask('callService', setup, 'compare', [a, b]) as number);
}

/** Undefined once it meets any other character. */
function compareAscii(a: string, b: string): number | undefined {
  let byCase = 0;
  for (let i = 0; ; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    // The end of a string ranks before everything.
    const rankX = i < a.length ? RANKS[x] : -1;
    const rankY = i < b.length ? RANKS[y] : -1;
    if (!rankX || !rankY) return undefined;
    if (rankX !== rankY) return rankX < rankY ? -1 : 1;
    if (rankX < 0) return byCase;
    if (byCase === 0 && x !== y) byCase = x > y ? -1 : 1;
  }
}
