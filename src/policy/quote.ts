/** Characters that a terminal does not show, or that move the cursor or turn text around. */
const UNSEEN = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Cs}]/gu;

/** A stranger's text on one line, with nothing hidden. */
export function visible(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(UNSEEN, (character) => character.split('').map(escape).join(''));
}

/** A value as it would stand in `hira.json`. */
export function quote(value: string): string {
  return visible(JSON.stringify(value));
}

export function quoteAll(values: string[] = []): string {
  return `[${values.map(quote).join(', ')}]`;
}

/** A command to paste. Where no quoting is safe, it is one that needs no arguments. */
export function command(verb: string, args: string[], platform: string = process.platform): string {
  const words = args.map((word) => shellWord(word, platform));
  if (words.includes(undefined)) return 'npx hira review --interactive';
  const end = args.some((word) => word.startsWith('-')) ? ['--'] : [];
  return ['npx hira', verb, ...end, ...words].join(' ');
}

function shellWord(word: string, platform: string): string | undefined {
  if (visible(word) !== word) return undefined;
  // PowerShell reads a leading `@` as an operator.
  if (/^[\w@][\w@#:./-]*$/.test(word) && !(platform === 'win32' && word[0] === '@')) return word;
  // cmd.exe knows only double quotes, in which it and PowerShell still expand some characters.
  if (platform === 'win32') return /["%!$`^&|<>\u201c-\u201e]|\\$/.test(word) ? undefined : `"${word}"`;
  // fish reads escapes even inside single quotes, so quotes and backslashes stand outside them.
  return `'${word.replace(/['\\]/g, "'\\$&'")}'`;
}
