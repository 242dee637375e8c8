import { define } from './define.ts';
import { withoutSets } from './unicode-sets.ts';

const nativeExec = RegExp.prototype.exec;

/** For each `v` pattern that has run, its equal under `u`. Nothing here is ever handed out. */
const twins = new Map<string, RegExp>();

const LEGACY = [
  'input',
  'lastMatch',
  'lastParen',
  'leftContext',
  'rightContext',
  ...[..."123456789_&+`'"].map((c) => `$${c}`),
];

function twinOf(regExp: RegExp): RegExp {
  const source = `${regExp.source}`;
  const flags = `${regExp.flags}`;
  const key = `${flags}/${source}`;
  if (!twins.has(key)) twins.set(key, new RegExp(withoutSets(source), flags.replace('v', 'u')));
  return twins.get(key)!;
}

const { exec } = {
  exec(this: RegExp, input: string): RegExpExecArray | null {
    if (!this.unicodeSets) return nativeExec.call(this, input);
    const text = `${input}`;
    const twin = twinOf(this);
    if (!this.global && !this.sticky) return nativeExec.call(twin, text);
    // After an empty match, QuickJS steps by code units under `v`, and so into surrogate pairs.
    const inPair = this.global && text.codePointAt(this.lastIndex - 1)! > 0xffff;
    twin.lastIndex = this.lastIndex + Number(inPair);
    const match = nativeExec.call(twin, text);
    this.lastIndex = match ? twin.lastIndex : 0;
    return match;
  },
};

export function installRegExp(): void {
  // QuickJS takes the `v` flag and then ignores it. A literal passes through no constructor, but every use
  // looks `exec` up. Other expressions get the native one, which keeps QuickJS's fast paths.
  Object.defineProperty(RegExp.prototype, 'exec', {
    get(this: RegExp) {
      return this.unicodeSets === false ? nativeExec : exec;
    },
    set(this: RegExp, value: unknown) {
      Object.defineProperty(this, 'exec', { value, writable: true, enumerable: true, configurable: true });
    },
  });
  // It steps through the text by itself.
  const split = RegExp.prototype[Symbol.split];
  define(RegExp.prototype, {
    [Symbol.split](text: string, limit?: number) {
      return split.call(this.unicodeSets ? twinOf(this) : this, text, limit);
    },
  });
  // Behind a getter, the hardening would not find them.
  Object.freeze(nativeExec);
  Object.freeze(exec);
  // QuickJS has none of these, and reading undefined from one would be a silent wrong answer.
  for (const name of LEGACY) {
    define(RegExp, {
      get [name](): never {
        throw new TypeError(
          `RegExp.${name} is not available in the sandbox. Use the result of exec or match.`,
        );
      },
    });
  }
}
