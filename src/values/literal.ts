import { decode } from './codec.ts';
import { flatten } from './flatten.ts';
import { isPlainJson } from './plain.ts';
import { printTable } from './print.ts';

/** These can only occur inside the literal's strings, where an escape means the same. */
const UNSAFE_IN_HTML = /<(?=\/?script|!--)|[\u2028\u2029]/gi;

/**
 * One expression that evaluates to a copy of the value. It is safe inside `<script>`, a bundler can drop
 * it when unused, and the only name that it takes from its surroundings is `globalThis`.
 * @throws {CannotCross} with a path that starts at `rootName`
 */
export function toLiteral(value: unknown, rootName = 'value'): string {
  const code = isPlainJson(value) ? JSON.stringify(value) : printTable(flatten(value, rootName));
  return code.replace(UNSAFE_IN_HTML, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The text comes from the guest, so it is never copied into code, even where it looks like JSON. */
export function literalOfEncoded(text: string): string {
  return toLiteral(decode(text));
}
