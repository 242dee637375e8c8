import { define } from './globals/define.ts';

/** The comment that the linker puts in front of a rewritten name: the length of the new text, then the old text. */
const MARK = / \/\*\$hira (\d+) (.*?)\*\//g;

/** QuickJS's form, which is not valid code. V8 writes it on one line. */
const NATIVE_BODY = '{\n    [native code]\n}';

/** Undoes the linker's rewriting of names. */
export function asWritten(text: string): string {
  let written = '';
  let from = 0;
  for (const { 0: mark, 1: length, 2: original, index } of text.matchAll(MARK)) {
    written += text.slice(from, index) + JSON.parse(`"${original}"`);
    from = index + mark.length + Number(length);
  }
  return written + text.slice(from);
}

/** Makes `toString` give a function's text with the names of its source, so that it can run elsewhere. */
export function installFunctionText(): void {
  const compiledText = Function.prototype.toString;
  const members = {
    toString(this: unknown): string {
      if (this === members.toString) return 'function toString() { [native code] }';
      const text = compiledText.call(this);
      if (text.endsWith(NATIVE_BODY)) return `${text.slice(0, -NATIVE_BODY.length)}{ [native code] }`;
      return text.includes('/*$hira ') ? asWritten(text) : text;
    },
  };
  define(Function.prototype, members);
}
