// QuickJS has the standard methods and no Buffer; Node 20 has it the other way round.
const Standard = Uint8Array as unknown as {
  fromBase64?(text: string): Uint8Array<ArrayBuffer>;
  prototype: { toBase64?(this: Uint8Array): string };
};

export function toBase64(bytes: Uint8Array): string {
  return (
    Standard.prototype.toBase64?.call(bytes) ??
    Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64')
  );
}

/** The bytes, in a buffer of their own. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  if (Standard.fromBase64) return Standard.fromBase64(text);
  const bytes = Buffer.from(text, 'base64');
  // Buffer skips what it does not understand.
  if (bytes.toString('base64') !== text) throw new SyntaxError('Invalid base64');
  return new Uint8Array(bytes);
}
