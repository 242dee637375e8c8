/** Linking is synchronous. Where it needs something that is not, it throws this and is tried again. */
export class NotYet {
  readonly ready: Promise<unknown>;

  constructor(ready: Promise<unknown>) {
    this.ready = ready;
  }
}

export function whenReady<T>(work: () => T): T | Promise<T> {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof NotYet)) throw thrown;
    return thrown.ready.then(() => whenReady(work));
  }
}
