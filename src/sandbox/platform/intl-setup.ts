import { decode } from '../../values/codec.ts';
import { list, oneOf, type Primitive, primitive, text } from './arguments.ts';
import { type Service, SERVICES } from './intl-members.ts';

const MAX_TEXT = 1000;
const MAX_ITEMS = 100;
const MAX_KEPT = 64;

/** Making a formatter costs a hundred times more than using it. Keys and count are both bounded. */
const kept = new Map<string, object>();

export function serviceName(name: unknown): Service {
  return oneOf(name, Object.keys(SERVICES) as Service[]);
}

export function tagOf(tag: unknown): string {
  return text(tag, MAX_TEXT);
}

export function tagsOf(locales: unknown): string[] {
  return Array.from(list(locales, MAX_ITEMS), tagOf);
}

/** With en-US last, no request falls through to the host's own locale. */
export function localesOf(locales: unknown): string[] {
  return [...tagsOf(locales), 'en-US'];
}

export function optionsOf(options: unknown): Record<string, Primitive> | undefined {
  if (options === undefined) return undefined;
  const entries = list(Object.entries(options as object), MAX_ITEMS) as [string, unknown][];
  for (const [key, value] of entries) text(key + String(primitive(value)), MAX_TEXT);
  return Object.fromEntries(entries) as Record<string, Primitive>;
}

export function dateOptionsOf(options: unknown): Intl.DateTimeFormatOptions {
  const { timeZone = 'UTC', ...rest } = optionsOf(options) ?? {};
  return { ...rest, timeZone: timeZone as string };
}

/** The Intl object for a setup, which is the encoded list of its class name, locales and options. */
export function serviceOf(setup: string): object {
  let service = kept.get(setup);
  if (service) return service;
  const [name, locales, options] = list(decode(text(setup, 16 * MAX_TEXT)));
  const settings = name === 'DateTimeFormat' ? dateOptionsOf(options) : optionsOf(options);
  service = Reflect.construct(Intl[serviceName(name)], [localesOf(locales), settings]) as object;
  if (kept.size === MAX_KEPT) kept.delete(kept.keys().next().value!);
  kept.set(setup, service);
  return service;
}
