import type { Diagnostic } from './diagnostic.ts';

/** Spells out control and direction characters, so that a stranger's text cannot repaint a terminal. */
export function printable(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replace(
      /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
}

/** A diagnostic as people read it. Bundlers print the place and the frame themselves: see `formatBody`. */
export function format(found: Diagnostic): string {
  const { location } = found;
  if (!location) return formatBody(found);
  const place = `${location.file}:${location.line}:${location.column}`;
  return `${printable(place)}: ${formatBody(found)}\n\n${printable(location.frame)}`;
}

/** The code, message, stack and remedy of a diagnostic. */
export function formatBody({ code, message, remedy, stack = [] }: Diagnostic): string {
  const lines = [`${message} [${code}]`, ...stack.map((call) => `    at ${call}`)];
  return printable([...lines, remedy].join('\n').trimEnd());
}
