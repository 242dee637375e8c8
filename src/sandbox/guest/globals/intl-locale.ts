import { getterName, LOCALE_FIELDS, LOCALE_INFO } from '../../platform/intl-members.ts';
import { ask } from './ask.ts';
import { define } from './define.ts';
import { optionsOf } from './intl-arguments.ts';

export class Locale {
  #tag: string;

  static {
    for (const name of [...LOCALE_FIELDS, ...LOCALE_INFO]) {
      define(this.prototype, {
        get [name]() {
          return ask('readLocale', (this as Locale).#tag, name);
        },
      });
    }
    for (const name of LOCALE_INFO) {
      define(this.prototype, {
        [getterName(name)]() {
          return ask('readLocale', this.#tag, name);
        },
      });
    }
  }

  constructor(tag: unknown, options?: unknown) {
    if (typeof tag !== 'string' && Object(tag) !== tag) {
      throw new TypeError('First argument to Intl.Locale constructor must be a string or an Intl.Locale');
    }
    this.#tag = ask('makeLocale', `${tag}`, optionsOf(options));
  }

  maximize(): Locale {
    return new Locale(ask('readLocale', this.#tag, 'maximize'));
  }

  minimize(): Locale {
    return new Locale(ask('readLocale', this.#tag, 'minimize'));
  }

  toString(): string {
    return this.#tag;
  }
}
