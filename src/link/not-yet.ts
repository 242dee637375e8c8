/** Linking is synchronous. Where it needs something that is not, it throws this and is tried again. */
export class NotYet {
  readonly ready: Promise<unknown>;

  constructor(ready: Promise<unknown>) {
    this.ready = ready;
  }
}

export async function whenReady<T>(work: () => T): Promise<T> {
  for (;;) {
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof NotYet)) throw thrown;
      await thrown.ready;
    }
  }
}
