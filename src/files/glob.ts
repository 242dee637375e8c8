import { fail } from '../diagnostics/diagnostic.ts';

// Strangers write these patterns. They are never turned into regular expressions, which could backtrack
// for ever, and they have no negation or groups, which could make a request look narrower than it is.

export interface GlobOptions {
  /** Whether the value is a path. In any other value, `*` matches every character, `/` included. */
  paths: boolean;
  /** Ignores case. */
  nocase?: boolean;
  /** Lets wildcards match dot files and dot folders, as a `deny` pattern must. @default nocase */
  dot?: boolean;
}

const MAX_ALTERNATIVES = 256;
export const TOKEN = /\\.|\[[!^]?[^\]]+\]|./gsu;

/** Whether a pattern is more than a plain name. */
export function isGlob(pattern: string): boolean {
  return /[*?[{\\]/.test(pattern);
}

/** One spelling for all the names that some file system takes for the same. */
export function foldName(name: string): string {
  return name.normalize('NFC').toUpperCase().toLowerCase().normalize('NFC');
}

/** The one meaning of a glob in a grant: `*`, `**`, `?`, `[a-z]`, `{a,b}`, and `\` before a plain character. */
export function matches(pattern: string, value: string, options: GlobOptions): boolean {
  if (pattern === value) return true;
  const { paths, nocase = false, dot = nocase } = options;
  const spell = nocase ? foldName : (text: string): string => text.normalize('NFC');
  const text = spell(value);
  if (!paths) return expandBraces(spell(pattern)).some((one) => matchesText(one, text));
  return alternativesOf(spell(pattern)).some((parts) => advance(parts, text, dot).has(parts.length));
}

/** Whether some path under `folder` could match a pattern. */
export function reaches(pattern: string, folder: string): boolean {
  return alternativesOf(pattern.normalize('NFC')).some((parts) =>
    [...advance(parts, folder.normalize('NFC'), false)].some((place) => place < parts.length),
  );
}

/** A path pattern without its braces: for each alternative, the parts between slashes. */
export function alternativesOf(pattern: string): string[][] {
  return expandBraces(pattern).map((one) => one.replace(/^(?:\.\/)+/, '').split('/'));
}

/** Whether one part of a path pattern matches one name. */
export function matchesName(part: string, name: string, dot = false): boolean {
  if (part === name) return true;
  if (name === '' || name === '.' || name === '..') return false;
  return (dot || name[0] !== '.' || part[0] === '.') && matchesText(part, name);
}

/** The places in a pattern that reading `path` can lead to. */
function advance(parts: string[], path: string, dot: boolean): Set<number> {
  const skipFolders = (places: Set<number>): Set<number> => {
    for (const place of places) if (parts[place] === '**' && place < parts.length - 1) places.add(place + 1);
    return places;
  };
  let places = skipFolders(new Set([0]));
  for (const name of path.split('/')) {
    const next = new Set<number>();
    for (const place of places) {
      if (place === parts.length || !matchesName(parts[place], name, dot)) continue;
      next.add(place + 1);
      if (parts[place] === '**') next.add(place);
    }
    places = skipFolders(next);
  }
  return places;
}

function matchesText(pattern: string, text: string): boolean {
  if (pattern === text || pattern === '*' || pattern === '**') return true;
  if (!isGlob(pattern)) return false;
  const tokens = pattern.match(TOKEN) ?? [];
  const characters = Array.from(text);
  let [token, at, star, resume] = [0, 0, -1, 0];
  while (at < characters.length) {
    if (tokens[token] === '*') [star, resume] = [token++, at];
    else if (token < tokens.length && matchesCharacter(tokens[token], characters[at]))
      [token, at] = [token + 1, at + 1];
    else if (star >= 0) [token, at] = [star + 1, ++resume];
    else return false;
  }
  return tokens.slice(token).every((rest) => rest === '*');
}

function matchesCharacter(token: string, character: string): boolean {
  if (token === '?') return true;
  if (token.length > 1 && token[0] === '\\') return token.slice(1) === character;
  if (token.length < 3 || token[0] !== '[') return token === character;
  const isNegated = token.length > 3 && '!^'.includes(token[1]);
  const ranges = token.slice(isNegated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu);
  return [...ranges].some(([, from, to = from]) => from <= character && character <= to) !== isNegated;
}

export function expandBraces(pattern: string): string[] {
  const done: string[] = [];
  const waiting = [pattern];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    const marks = next.includes('{') ? innermostGroup(next) : undefined;
    if (!marks) done.push(next);
    else {
      const [before, after] = [next.slice(0, marks[0]), next.slice(marks[marks.length - 1] + 1)];
      for (let n = 1; n < marks.length; n++)
        waiting.push(before + next.slice(marks[n - 1] + 1, marks[n]) + after);
    }
    if (done.length + waiting.length > MAX_ALTERNATIVES)
      fail('HIRA_GLOB_TOO_LARGE', { pattern: pattern.slice(0, 200), limit: MAX_ALTERNATIVES });
  }
  return done;
}

/** The offsets of the braces and commas of the first `{a,b}` to close. */
function innermostGroup(pattern: string): number[] | undefined {
  const open: number[][] = [];
  for (let at = 0; at < pattern.length; at++) {
    if (pattern[at] === '\\') at++;
    else if (pattern[at] === '{') open.push([at]);
    else if (pattern[at] === ',') open.at(-1)?.push(at);
    else if (pattern[at] === '}') {
      const marks = open.pop();
      if (marks && marks.length > 1) return [...marks, at];
    }
  }
  return undefined;
}
