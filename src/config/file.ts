import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fail } from '../diagnostics/diagnostic.ts';
import { codeOf } from '../files/links.ts';

export const CONFIG_FILE = 'hira.json';

const MAX_MB = 4;

/** The bytes of `hira.json`, if there is one. */
export function readConfigFile(root: string): Buffer | undefined {
  const file = join(root, CONFIG_FILE);
  let reason: string;
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (stats.isFile() && stats.size <= MAX_MB * 2 ** 20) return readFileSync(file);
    reason = stats.isFile() ? `it is larger than ${MAX_MB} MB` : 'it is not a plain file';
  } catch (error) {
    reason = `the system answered ${codeOf(error)}`;
  }
  return fail('HIRA_CONFIG_ACCESS', { action: 'read', reason });
}

/** The value of a `hira.json`. Only one with comments, trailing commas or mistakes loads a parser. */
export async function parseConfig(text: string): Promise<unknown> {
  try {
    let keys = -1;
    const value: unknown = JSON.parse(text, function (this: unknown, _, inner: unknown) {
      if (!Array.isArray(this)) keys++;
      return inner;
    });
    // JSON.parse keeps only the last of two equal keys, which could lose a `deny`.
    const written = text.match(/"(?:[^"\\]|\\.)*"\s*:?/g)?.filter((token) => token.endsWith(':'));
    if (keys === (written?.length ?? 0)) return value;
  } catch {
    // The full parser accepts more, and says where a mistake is.
  }
  return (await import('./jsonc.ts')).parseJsonc(text);
}
