/** A value that has no exact copy on the other side of the sandbox's wall. */
export class CannotCross extends Error {
  /** An expression that leads to the value, such as `outputs.posts[2].render`. */
  path: string;
  /** A noun phrase, such as `a function`. */
  what: string;

  constructor(path: string, what: string) {
    super(`${path} is ${what}, which cannot enter or leave the sandbox`);
    this.name = 'CannotCross';
    this.path = path;
    this.what = what;
  }
}

/** A noun phrase for a function, a symbol or an instance of a class. */
export function describe(value: unknown): string {
  if (typeof value !== 'object') return `a ${typeof value}`;
  const prototype = Object.getPrototypeOf(value);
  const name = prototype && Object.hasOwn(prototype, 'constructor') && prototype.constructor?.name;
  return name && typeof name === 'string' ? `an instance of ${name}` : 'an object with a custom prototype';
}

export function accessor(key: string | number | symbol): string {
  if (typeof key !== 'string') return `[${String(key)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}
