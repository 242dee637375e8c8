import type { Script } from '../job.ts';
import type { Batch } from '../protocol.ts';

/** How much source a worker keeps compiled. Bytecode is two or three times as large. */
const KEPT_CHARACTERS = 8_000_000;

/** What a script costs beside its text. */
const ENTRY_CHARACTERS = 200;

/** The bytecode of lasting scripts, by hash. All workers share it, and so can later builds. */
export interface KeptBytecode {
  get(hash: string): Uint8Array | undefined;
  set(hash: string, bytecode: Uint8Array): void;
}

/** Which scripts one worker has. Those that have not been used for the longest time are dropped first. */
export class SentScripts {
  readonly #sizes = new Map<string, number>();
  readonly #limit: number;
  #total = 0;

  constructor(limit = KEPT_CHARACTERS) {
    this.#limit = limit;
  }

  /** What the worker must be told before a batch that needs these scripts. */
  admit(needed: Script[], kept: KeptBytecode): Omit<Batch, 'orders'> {
    const scripts: Batch['scripts'] = new Map();
    const wanted: string[] = [];
    const used = new Set<string>();
    for (const { hash, code, isLasting } of needed) {
      if (used.has(hash)) continue;
      used.add(hash);
      const size = code.length + ENTRY_CHARACTERS;
      if (!this.#sizes.delete(hash)) {
        const bytecode = isLasting ? kept.get(hash) : undefined;
        if (isLasting && !bytecode) wanted.push(hash);
        scripts.set(hash, bytecode ?? code);
        this.#total += size;
      }
      this.#sizes.set(hash, size);
    }
    const forget: string[] = [];
    for (const [hash, size] of this.#sizes) {
      if (this.#total <= this.#limit || used.has(hash)) break;
      this.#sizes.delete(hash);
      this.#total -= size;
      forget.push(hash);
    }
    return { scripts, wanted, forget };
  }
}
