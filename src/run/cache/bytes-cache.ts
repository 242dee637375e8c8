import { readSealed, writeSealed } from './sealed.ts';

const MAX_LENGTH = 16 * 2 ** 20;

/** What Node's V8 has had a part in may not suit another version of it. */
function keyOf(name: string): string {
  return `${process.versions.v8} ${name}`;
}

/** Bytes by name, in one file of the cache. The name must stand for all that the bytes depend on. */
export class BytesCache {
  readonly #file: string | undefined;
  /** In base64. The one that was used last comes last. */
  #loaded?: Map<string, string>;
  #isDirty = false;

  /** Without a file it lives in memory alone. */
  constructor(file: string | undefined) {
    this.#file = file;
  }

  get #stored(): Map<string, string> {
    return (this.#loaded ??= new Map(
      this.#file ? readSealed<[string, string][]>(this.#file, JSON.parse) : [],
    ));
  }

  get(name: string): Buffer | undefined {
    const key = keyOf(name);
    const known = this.#stored.get(key);
    if (known === undefined) return undefined;
    this.#stored.delete(key);
    this.#stored.set(key, known);
    return Buffer.from(known, 'base64');
  }

  set(name: string, { buffer, byteOffset, length }: Uint8Array): void {
    this.#stored.set(keyOf(name), Buffer.from(buffer, byteOffset, length).toString('base64'));
    this.#isDirty = true;
  }

  save(): void {
    if (!this.#isDirty) return;
    this.#isDirty = false;
    let length = 0;
    const kept = [...this.#stored].reverse().filter(([, text]) => (length += text.length) <= MAX_LENGTH);
    this.#loaded = new Map(kept.reverse());
    if (this.#file) writeSealed(this.#file, () => JSON.stringify(kept));
  }
}
