import { encode } from '../../../values/codec.ts';
import type { Service } from '../../platform/intl-members.ts';

/** The requested locales as strings. The host judges them. */
export function tagsOf(locales: unknown): string[] {
  if (locales === undefined) return [];
  if (typeof locales === 'string' || locales instanceof Intl.Locale) return [`${locales}`];
  if (locales === null) throw new TypeError('Incorrect locale information provided');
  const tags: string[] = [];
  Array.prototype.forEach.call(locales, (tag: unknown) => {
    if (typeof tag !== 'string' && Object(tag) !== tag)
      throw new TypeError('Language ID should be string or object.');
    tags.push(`${tag}`);
  });
  return tags;
}

/** A copy that can cross. Libraries pass their own options along, so it must take anything. */
export function optionsOf(options: unknown): object | undefined {
  if (options === undefined) return undefined;
  if (options === null) throw new TypeError('Options must be an object');
  const copy: Record<string, unknown> = {};
  for (const key in options as object) {
    const value = (options as typeof copy)[key];
    if (value === undefined || typeof value === 'symbol') continue;
    if (Object(value) !== value) copy[key] = value;
    else copy[key] = typeof value === 'object' && 'toString' in value! ? `${value}`.slice(0, 100) : true;
  }
  return copy;
}

/** All that the host needs to make an Intl object, as one string that it also finds the object again by. */
export function setupOf(service: Service, locales: unknown, options: unknown): string {
  const setup = [service, tagsOf(locales), optionsOf(options)];
  return encode(options === undefined ? setup.slice(0, 2) : setup);
}
