import type { Checkpoint } from './checkpoint.ts';

/** Room for the largest one, or for a dozen of a usual library. */
const KEPT_BYTES = 40 << 20;
const KEPT_KEYS = 64;

/** A worker's checkpoints, by key. Those that have not been used for the longest time are dropped first. */
export class Checkpoints {
  /** A key that has come up only once has none yet. */
  readonly #known = new Map<string, Checkpoint | undefined>();

  has(key: string): boolean {
    return this.#known.has(key);
  }

  get(key: string): Checkpoint | undefined {
    const checkpoint = this.#known.get(key);
    if (this.#known.delete(key)) this.#known.set(key, checkpoint);
    return checkpoint;
  }

  set(key: string, checkpoint: Checkpoint | undefined): void {
    this.#known.delete(key);
    this.#known.set(key, checkpoint);
    let bytes = 0;
    for (const one of this.#known.values()) bytes += one?.bytes ?? 0;
    for (const [oldest, one] of this.#known) {
      if (oldest === key || (bytes <= KEPT_BYTES && this.#known.size <= KEPT_KEYS)) break;
      this.#known.delete(oldest);
      bytes -= one?.bytes ?? 0;
    }
  }

  /** The next batch may belong to a later build, which must not be told the same time. */
  forgetTime(): void {
    for (const [key, one] of this.#known) if (one?.holdsTime) this.#known.set(key, undefined);
  }
}
