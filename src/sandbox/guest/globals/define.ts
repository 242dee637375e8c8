/** Adds methods and accessors as built-ins have them: not enumerable. */
export function define<T extends object>(target: T, members: object & ThisType<T>): void {
  for (const key of Reflect.ownKeys(members)) {
    const descriptor = Object.getOwnPropertyDescriptor(members, key);
    Object.defineProperty(target, key, { ...descriptor, enumerable: false });
  }
}

/** Names a class and its instances, whatever the prelude's bundler renames it to. */
export function brand(type: { prototype: object }, name: string, tag = name): void {
  Object.defineProperty(type, 'name', { value: name });
  Object.defineProperty(type.prototype, Symbol.toStringTag, { value: tag, configurable: true });
}

/** Makes the members of a class enumerable, as those of web APIs are. */
export function listMembers({ prototype }: { prototype: object }): void {
  for (const key of Object.getOwnPropertyNames(prototype)) {
    if (key !== 'constructor') Object.defineProperty(prototype, key, { enumerable: true });
  }
}

/** A TypeError with one of Node's codes. */
export function typeError(code: string, message: string): TypeError {
  return Object.assign(new TypeError(message), { code });
}

export function requireArguments(given: number, needed: number): void {
  if (given < needed) throw typeError('ERR_MISSING_ARGS', `Expected ${needed} arguments, but got ${given}`);
}

/** A value as a string without lone surrogates, as web APIs take their text. */
export function wellFormed(value: unknown): string {
  return `${value}`.toWellFormed();
}
