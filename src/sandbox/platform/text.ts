import { list, text } from './arguments.ts';

export function encodingOf(label: unknown): string {
  return new TextDecoder(text(label, 1000)).encoding;
}

/** The text of the last chunk, as a decoder gives it that has seen the others. */
export function decodeBytes(
  encoding: unknown,
  chunks: unknown,
  fatal: unknown,
  ignoreBOM: unknown,
  stream: unknown,
): string {
  const decoder = new TextDecoder(text(encoding, 1000), { fatal: !!fatal, ignoreBOM: !!ignoreBOM });
  const all = list(chunks, 2) as Uint8Array[];
  if (all.length > 1) decoder.decode(all[0], { stream: true });
  return decoder.decode(all.at(-1), { stream: !!stream });
}
