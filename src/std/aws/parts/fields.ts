import type { L0Core } from 'hira';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function matches(value: unknown, pattern: RegExp): value is string {
  return typeof value === 'string' && pattern.test(value);
}

export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 200));
  return Array.isArray(value) ? 'this list' : isRecord(value) ? 'this object' : String(value);
}

/** Checks the fields of an `Input`, and reports each bad one at the user's assignment to it. */
export class Fields<Input> {
  isValid = true;
  readonly #core: L0Core;
  readonly #input: Input;

  constructor(core: L0Core, input: Input) {
    this.#core = core;
    this.#input = input;
  }

  refuse(field: keyof Input & string, message: string): false {
    this.#core.compilerError(message, { field });
    return (this.isValid = false);
  }

  must(field: keyof Input & string, isRight: boolean, expected: string): boolean {
    return isRight || this.refuse(field, `"${field}" must be ${expected}, not ${show(this.#input[field])}.`);
  }

  oneOf(field: keyof Input & string, choices: unknown[]): boolean {
    return this.must(field, choices.includes(this.#input[field]), `one of ${choices.map(show).join(', ')}`);
  }

  integer(field: keyof Input & string, least: number, most: number, unit: string): boolean {
    const value = this.#input[field] as number;
    const isRight = Number.isInteger(value) && value >= least && value <= most;
    return this.must(field, isRight, `a whole number of ${unit} from ${least} to ${most}`);
  }
}
