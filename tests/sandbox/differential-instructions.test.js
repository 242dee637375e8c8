import { sameAsNode } from './differential.js';

// The interpreter does an instruction in one of two places, by the kinds of its operands (engine/c/quick-steps.h).
// These cases cross that line from both sides. Each operand is made anew, so that it is also a last reference.

const OPERANDS =
  String.raw`0 1 -1 2 31 32 127 2147483647 -2147483648 46341 -0 0.5 3/3 2**31 2**53 NaN Infinity -Infinity
  true false null undefined '' 'a' 'b' 'ab' '1' 'é' '€' 'a'.repeat(1) ['a','b'].join('') ['a','c'].join('') '€a'.slice(1)
  'ab'.repeat(9000).slice(1) 'a'.repeat(9000)+'b'.repeat(9000) 'ab'.slice(2) 1n 2n**70n Symbol.iterator [] [1] ({}) Math Math.abs
  (()=>{}) new(Proxy)(()=>{},{}) new(String)('a')`.split(/\s+/);
const BINARY = '+ - * / % & | ^ << >> >>> < <= > >= == != === !== && || ??'.split(' ');

const STATEMENTS = [
  'return [!x, typeof x, x === null, x === undefined, x == null, x?.length];',
  'return [x === "a", x !== "ab", x === "", x === "1" ? 1 : 2];',
  'let a = x; a++; return a;',
  'let a = x; return [a++, a--, ++a, --a, a];',
  'var a = x; a++; a += 1; return a;',
  'let a = 1; a = x; (() => (a = [a]))(); return a.length;',
  'a = x; let a;',
  'a++; let a = x;',
  'return (() => a)(); const a = x;',
  'switch (x) { case -1: return 1; case 31: case 32: case 33: case 127: return 2; case 128: case "a": return 3; } return 4;',
  'for (let i = 0; i < 2; i++) { try { if (i) return [a, b]; } catch { return "unset"; } let a = [x], b = [x]; }',
  'return [[7, 8][x], "ab"[x], "a€".charCodeAt(x), new Uint8Array(2)[x]];',
  'const a = [7, 8]; a[x] = 9; a[x] += 1; return [{ ...a }, a.length];',
  'x.mark = 1; x.mark++; const { mark } = x; delete x.mark; return mark;',
  'return x.charCodeAt(0);',
  'return function () { return typeof this; }.call(x);',
];

sameAsNode({
  'every operator on every pair of operands, as a value and as a test': [
    BINARY.map((operator) => [operator, OPERANDS]),
    ([operator, operands], attempt) => {
      const makers = operands.map((text) => new Function(`return ${text}`));
      const apply = new Function('a', 'b', `return [a() ${operator} b(), (a() ${operator} b()) ? 1 : 0]`);
      const show = ([value, test]) =>
        `${typeof value} ${Object(value) === value ? '' : Object.is(value, -0) || String(value).slice(0, 30)} ${test}`;
      // An object's text is each engine's own.
      const isComparable = (make) => typeof make() !== 'function';
      const chosen = /[+<>]/.test(operator) ? makers.filter(isComparable) : makers;
      return chosen.map((a) => chosen.map((b) => attempt(() => show(apply(a, b)))));
    },
  ],
  'common statements on every operand': [
    STATEMENTS.map((statement) => [statement, OPERANDS]),
    ([statement, operands], attempt) => {
      const show = (_, value) =>
        Object(value) === value && typeof value !== 'function'
          ? value
          : `${typeof value} ${typeof value === 'function' || Object.is(value, -0) || String(value).slice(0, 30)}`;
      return operands.map((text) =>
        attempt(() => JSON.stringify(new Function(`'use strict'; const x = ${text}; ${statement}`)(), show)),
      );
    },
  ],
  'objects that are built alike, and then changed one by one': () => {
    const build = (count, prototype = Object.prototype) => {
      const object = Object.create(prototype);
      for (let i = 0; i < count; i++) object[`key${i}`] = i;
      return object;
    };
    const changes = [
      (object) => delete object.key1,
      (object) => Object.freeze(object),
      (object) => Object.setPrototypeOf(object, { key40: 'inherited' }),
      (object) => Object.defineProperty(object, 'key0', { get: () => 'got', enumerable: false }),
      (object) => Object.defineProperty(object, 'more', { value: 'fixed' }),
      (object) => Object.create(object),
      () => {},
    ];
    return [0, 1, 2, 5, 31, 32, 33].flatMap((count) =>
      changes.map((change) => {
        const objects = [
          build(count),
          build(count),
          build(count),
          build(count, null),
          build(count, build(2)),
        ];
        change(objects[2]);
        objects.push(build(count));
        return objects.map((object) => [
          Reflect.set(object, 'more', 1),
          { ...object },
          object.key0,
          object.key40,
        ]);
      }),
    );
  },
  'texts of every short length, joined, quoted and read back': () =>
    ['abcdefghijklm', 'a"b\\c\n$é', 'ab€\ud83d😀\0'].flatMap((piece) =>
      Array.from({ length: 80 }, (_, length) => {
        const text = piece.repeat(20).slice(1, length);
        return [`<${text}>`, JSON.stringify(text), new Function(`return ${JSON.stringify(text)}`)()];
      }),
    ),
});
