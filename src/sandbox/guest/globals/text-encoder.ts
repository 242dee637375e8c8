import { natives } from '../natives.ts';
import { typeError, wellFormed } from './define.ts';

export class TextEncoder {
  get encoding(): string {
    return 'utf-8';
  }

  encode(input: unknown = ''): Uint8Array {
    return natives.encodeUtf8(wellFormed(input));
  }

  encodeInto(input: string, target: Uint8Array): { read: number; written: number } {
    if (typeof input !== 'string' || !(target instanceof Uint8Array)) {
      throw typeError('ERR_INVALID_ARG_TYPE', 'encodeInto takes a string and a Uint8Array');
    }
    // Each code unit takes at least a byte. One more keeps a surrogate pair whole.
    const bytes = natives.encodeUtf8(wellFormed(input.slice(0, target.length + 1)));
    let written = Math.min(bytes.length, target.length);
    while ((bytes[written] & 0xc0) === 0x80) written--;
    const fitting = bytes.subarray(0, written);
    target.set(fitting);
    return { read: natives.decodeUtf8(fitting)!.length, written };
  }
}
