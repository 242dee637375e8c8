import { URL_PARTS, type UrlParts } from '../../platform/url-parts.ts';
import { ask } from './ask.ts';
import { requireArguments, typeError, wellFormed } from './define.ts';
import { attach, URLSearchParams } from './url-search-params.ts';

function parse(input: unknown, base: unknown): UrlParts | null {
  return ask('parseUrl', `${input}`, base === undefined ? undefined : `${base}`);
}

/** The host parses. This keeps the parts, so that reading them costs no call. */
export class URL {
  #parts: UrlParts;
  #params?: URLSearchParams;
  /** Whether the params have changed since `#parts` was made. */
  #stale = false;

  static {
    for (const part of URL_PARTS) {
      Object.defineProperty(this.prototype, part, {
        get(this: URL) {
          return this.#read()[part];
        },
        set(this: URL, value: unknown) {
          this.#parts = ask('changeUrl', this.#read().href, part, wellFormed(value));
          if (part === 'href' || part === 'search') this.#updateParams();
        },
        configurable: true,
      });
    }
  }

  static canParse(input: unknown, base?: unknown): boolean {
    requireArguments(arguments.length, 1);
    return parse(input, base) !== null;
  }

  static parse(input: unknown, base?: unknown): URL | null {
    requireArguments(arguments.length, 1);
    return parse(input, base) && new URL(input, base);
  }

  constructor(input: unknown, base?: unknown) {
    requireArguments(arguments.length, 1);
    const parts = parse(input, base);
    if (!parts) throw Object.assign(typeError('ERR_INVALID_URL', 'Invalid URL'), { input: `${input}` });
    this.#parts = parts;
  }

  get origin(): string {
    return this.#parts.origin;
  }

  get searchParams(): URLSearchParams {
    if (!this.#params) {
      this.#params = new URLSearchParams();
      this.#updateParams();
    }
    return this.#params;
  }

  toString(): string {
    return this.#read().href;
  }

  toJSON(): string {
    return this.#read().href;
  }

  #read(): UrlParts {
    if (this.#stale) this.#parts = ask('changeUrl', this.#parts.href, 'search', `${this.#params}`);
    this.#stale = false;
    return this.#parts;
  }

  #updateParams(): void {
    if (this.#params) attach(this.#params, this.#parts.search, () => (this.#stale = true));
  }
}
