import { oneOf, text } from './arguments.ts';
import { URL_PARTS, type UrlParts } from './url-parts.ts';

/** The parts of the URL, or null if it is invalid. */
export function parseUrl(input: unknown, base?: unknown): UrlParts | null {
  const args = [text(input), base === undefined ? undefined : text(base)] as const;
  try {
    return partsOf(new URL(...args));
  } catch {
    return null;
  }
}

export function changeUrl(href: unknown, part: unknown, value: unknown): UrlParts {
  const url = new URL(text(href));
  url[oneOf(part, URL_PARTS)] = text(value);
  return partsOf(url);
}

function partsOf(url: URL): UrlParts {
  return Object.fromEntries(['origin' as const, ...URL_PARTS].map((part) => [part, url[part]])) as UrlParts;
}
