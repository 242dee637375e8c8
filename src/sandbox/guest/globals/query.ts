import { decodeUtf8 } from './text-decoder.ts';

export type Pair = [name: string, value: string];

/** Reads `application/x-www-form-urlencoded` text, with or without its question mark. */
export function parseQuery(query: string): Pair[] {
  const fields = query.replace(/^\?/, '').replaceAll('+', ' ').split('&');
  return fields.filter(Boolean).map((field) => {
    const at = field.indexOf('=');
    return at < 0 ? [unescape(field), ''] : [unescape(field.slice(0, at)), unescape(field.slice(at + 1))];
  });
}

export function printQuery(pairs: Pair[]): string {
  return pairs.map(([name, value]) => `${escape(name)}=${escape(value)}`).join('&');
}

function unescape(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    decodeUtf8(Uint8Array.from(run.slice(1).split('%'), (hex) => parseInt(hex, 16))),
  );
}

function escape(text: string): string {
  return encodeURIComponent(text).replace(/%20|[!'()~]/g, (match) =>
    match === '%20' ? '+' : `%${match.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
