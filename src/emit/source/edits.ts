import MagicString, { type SourceMap } from 'magic-string';

/** Replaces a span of the source. With an empty span, the text goes at the end of the file. */
export type Edit = [start: number, end: number, text: string];

export interface Rewritten {
  code: string;
  /** Made only when asked for: most builds want none. */
  map(source: string): SourceMap;
}

/** `shift` is the length of a byte-order mark that the bundler has left on the text. */
export function applyEdits(text: string, edits: Edit[], shift: number = 0): Rewritten {
  const magic = new MagicString(text);
  for (const [start, end, replacement] of edits) {
    if (start === end) magic.append(replacement);
    else if (replacement) magic.update(start + shift, end + shift, replacement);
    else magic.remove(start + shift, end + shift);
  }
  return {
    code: magic.toString(),
    map: (source) => magic.generateMap({ hires: 'boundary', source, includeContent: true }),
  };
}
