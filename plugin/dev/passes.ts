/** Says whether a pass is still the newest one. */
export type IsCurrent = () => boolean;

/** Starts a pass over the project after changes. A newer pass does not wait for an older one, which may be stuck. */
export class Passes {
  readonly #run: (isCurrent: IsCurrent) => Promise<void>;
  #number = 0;
  #timer?: NodeJS.Timeout;
  #dueAt = Infinity;
  #idle?: { promise: Promise<void>; resolve: () => void };
  #isClosed = false;

  /** `run` must not reject. */
  constructor(run: (isCurrent: IsCurrent) => Promise<void>) {
    this.#run = run;
  }

  /** Resolves when the newest pass has ended. It is absent while no pass is due or running. */
  get pending(): Promise<void> | undefined {
    return this.#idle?.promise;
  }

  request(delay: number = 0): void {
    if (this.#isClosed) return;
    this.#number++;
    if (!this.#idle) {
      let resolve!: () => void;
      this.#idle = { promise: new Promise((done) => (resolve = done)), resolve };
    }
    if (performance.now() + delay >= this.#dueAt) return;
    this.#dueAt = performance.now() + delay;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#start(), delay);
  }

  close(): void {
    this.#isClosed = true;
    this.#number++;
    clearTimeout(this.#timer);
    this.#rest();
  }

  async #start(): Promise<void> {
    this.#dueAt = Infinity;
    const number = this.#number;
    await this.#run(() => number === this.#number);
    if (number === this.#number) this.#rest();
  }

  #rest(): void {
    this.#idle?.resolve();
    this.#idle = undefined;
  }
}
