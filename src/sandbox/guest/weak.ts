/** Throws the TypeError that a value which cannot be held weakly must get. */
function checkWeak(value: unknown): void {
  new WeakSet().add(value as object);
}

class WeakRef {
  readonly #target: unknown;

  constructor(target: unknown) {
    checkWeak(target);
    this.#target = target;
  }

  deref(): unknown {
    return this.#target;
  }
}

class FinalizationRegistry {
  readonly #tokens = new WeakSet<object>();

  constructor(cleanUp: unknown) {
    if (typeof cleanUp !== 'function') throw new TypeError('FinalizationRegistry takes a function');
  }

  register(target: unknown, held: unknown, token?: object): void {
    checkWeak(target);
    if (target === held) throw new TypeError('A target cannot be its own held value');
    if (token !== undefined) this.#tokens.add(token);
  }

  unregister(token: object): boolean {
    checkWeak(token);
    return this.#tokens.delete(token);
  }
}

/**
 * QuickJS's own versions let go of a target at once, where Node keeps it at least until the next task. A run
 * is a single task, so these never let go, and no result depends on the collector.
 */
export function installWeakReferences(): void {
  for (const [name, value] of Object.entries({ WeakRef, FinalizationRegistry })) {
    Object.defineProperty(value, 'name', { value: name });
    Object.defineProperty(value.prototype, Symbol.toStringTag, { value: name, configurable: true });
    Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
  }
}
