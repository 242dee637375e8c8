import { define } from './define.ts';

const LEGACY = [
  'input',
  'lastMatch',
  'lastParen',
  'leftContext',
  'rightContext',
  ...[..."123456789_&+`'"].map((c) => `$${c}`),
];

export function installRegExp(): void {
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
