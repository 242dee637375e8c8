import { ask } from './ask.ts';
import { collate, DEFAULT_COLLATOR } from './collate.ts';
import { define } from './define.ts';
import { optionsOf, setupOf, tagsOf } from './intl-arguments.ts';

/** Replaces the methods of the built-ins that take a locale, which QuickJS ignores. */
export function installLocaleMethods(): void {
  installForStrings();
  for (const { prototype } of [Number, BigInt]) {
    define(prototype as object, {
      toLocaleString(locales?: unknown, options?: unknown) {
        const value: unknown = Reflect.apply(prototype.valueOf, this, []);
        return ask('callService', setupOf('NumberFormat', locales, options), 'format', [value]);
      },
    });
  }
  for (const method of ['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString']) {
    define(Date.prototype, {
      [method](locales?: unknown, options?: unknown) {
        const time = Date.prototype.getTime.call(this);
        return ask('dateToLocale', method, time, tagsOf(locales), optionsOf(options));
      },
    });
  }
  for (const prototype of [Array.prototype, Object.getPrototypeOf(Uint8Array.prototype)]) {
    define(prototype as number[], {
      toLocaleString(locales?: string, options?: object) {
        return Array.from(this, (item) =>
          item == null ? '' : `${item.toLocaleString(locales, options)}`,
        ).join();
      },
    });
  }
}

function installForStrings(): void {
  define(String.prototype, {
    localeCompare(other: unknown, locales?: unknown, options?: unknown) {
      const plain = locales === undefined && options === undefined;
      return collate(
        plain ? DEFAULT_COLLATOR : setupOf('Collator', locales, options),
        textOf(this),
        `${other}`,
      );
    },
  });
  for (const plain of ['toLowerCase', 'toUpperCase'] as const) {
    const method = plain.replace('to', 'toLocale');
    define(String.prototype, {
      [method](locales?: unknown) {
        const text = textOf(this);
        return locales === undefined ? text[plain]() : ask('changeCase', method, text, tagsOf(locales));
      },
    });
  }
}

function textOf(receiver: unknown): string {
  if (receiver == null) throw new TypeError('A string method was called on null or undefined');
  return `${receiver}`;
}
