import { MEGABYTE } from './limits.ts';

/** A heap past this size needs the lock. */
export const LARGE_HEAP_BYTES: number = 32 * MEGABYTE;

/**
 * Lets one worker at a time have a large heap, so that the process needs the memory limit once, however
 * many workers it has. Wasm memory never shrinks: the lock is released when its holder has exited.
 */
export class HeapLock {
  readonly buffer: SharedArrayBuffer;
  readonly #holder: Int32Array;

  constructor(buffer = new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) {
    this.buffer = buffer;
    this.#holder = new Int32Array(buffer);
  }

  isHeldBy(thread: number): boolean {
    return Atomics.load(this.#holder, 0) === thread;
  }

  acquire(thread: number): void {
    for (let holder; (holder = Atomics.compareExchange(this.#holder, 0, 0, thread));)
      Atomics.wait(this.#holder, 0, holder);
  }

  release(thread: number): void {
    Atomics.compareExchange(this.#holder, 0, thread, 0);
    Atomics.notify(this.#holder, 0);
  }
}
