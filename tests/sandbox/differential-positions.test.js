import { beforeAll, expect, test } from 'vitest';
import { inNode } from './differential.js';
import { valueOf } from './run.js';

/** Each throws. A `~` is a line break, so that a position that lags behind shows as a wrong line. */
const SAME_PLACE = [
  'const y = a.missing.b;',
  'return a~.missing~.b;',
  'if (a.f() &&~none.b) return;',
  'while (~none.b);',
  'for (let i = 0;~i < 2;~i += none.b) {~a.f();~}',
  'switch (1) {~case none.b:~}',
  'return {~x: 1,~y: none.b,~z: a.f(),~};',
  'return [~1,~none[~0~],~];',
  'return a.missing?.b~.c ?? none~.b;',
  'return `${1}~${none.b}~`;',
  'const text = `~~`, y = none.b;',
  '/* ~ */ const y = "é😀" + none.b;',
  'const {~b,~} = none;',
  'const { f,~y = none.b } = a;',
  'none.b =~a.f();',
  'none[0] =~a.f();',
  'fixed =~2;',
  'return 1 +~2 +~1n;',
  'return 1 in~a.f();',
  'return [~1,~unknown];',
  'return {~a,~unknown,~};',
  'return [~late];~let late;',
  'fail(~1,~a.f(),~);',
  'a~.f()~.toFixed(~1000~);',
  'a.missing(~a.f()~);',
  'a["fail"](~1~);',
  'fail`~${1}`;',
  'a.fail?.(~1~);',
  'fail(~...[1],~a.f());',
  'return new Failing(~a.f(),~);',
  'return [~new Failing];',
  'throw new Error(~a.f(),~);',
  'new (class extends Failing {~constructor() {~super(~a.f());~}~})();',
  '[1].map((x) =>~x.y.z~);',
  'return a~.getter;',
  'for (const x of~none) {~a.f();~}',
  'try { a.f(); } finally {~const y = none.b;~}',
];

/** V8 points at another part of these, so only the line of the throw is compared. */
const SAME_LINE = [
  'const [b] = none;',
  'const { missing: { b } } = a;',
  'return [~1,~...none];',
  'none.b +=~1;',
  'none.b++;',
  'delete none.b;',
  'return (0, a.missing)(~1~);',
  'new (class {~x = 1;~y = none.b;~})();',
  '(({ b }) =>~b)(~);',
];

const SNIPPETS = [...SAME_PLACE, ...SAME_LINE];

/** Returns the frames from the throw up to the snippet, as lines from the start and columns. */
const body = String.raw`const origin = new Error();
Error.stackTraceLimit = 64;
const placesOf = ({ stack }) => [...stack.matchAll(/:(\d+):(\d+)\)?$/gm)].map((match) => match.slice(1).map(Number));
function fail() { throw new Error(); }
class Failing { constructor() { fail(); } }
const a = { f: () => 1, fail, get getter() { return fail(); } }, fixed = 1;
let none;
const snippets = [${SNIPPETS.map((code) => `() => {\na.f();\n${code.replaceAll('~', '\n  ')}\n}`)}];
const [[start]] = placesOf(origin);
const places = [];
for (const snippet of snippets) {
  try { snippet(); } catch (error) {
    const frames = placesOf(error).slice(0, -placesOf(new Error()).length);
    places.push(frames.map(([line, column]) => [line - start, column]));
  }
}
return places;`;

let expected, actual;
beforeAll(async () => {
  [expected, actual] = [inNode(body), await valueOf(body)];
  expect([expected.length, actual.length]).toEqual([SNIPPETS.length, SNIPPETS.length]);
});

test.each(SNIPPETS.map((code, i) => [code, i]))('%s', (_, i) => {
  const shown = (frames) => (i < SAME_PLACE.length ? frames : frames[0][0]);
  expect(expected[i].length).toBeGreaterThan(0);
  expect(shown(actual[i])).toEqual(shown(expected[i]));
});
