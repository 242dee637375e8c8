import { expect, test } from 'vitest';
import { inNode } from './differential.js';
import { run } from './run.js';

function values(console) {
  class Point {
    x = 1;
  }
  const cycle = { list: [] };
  cycle.list.push(cycle);
  const error = Object.assign(new TypeError('bad', { cause: 1 }), {
    stack: 'TypeError: bad\n    at a.js:1:1',
    code: 'E',
  });
  console.log();
  console.log('text', 1.5, -0, 1n, null, undefined, Symbol('s'), ['text', "it's"]);
  console.log({ a: { b: { c: { d: 1 }, e: [], f: new Map([[1, 2]]), g: new Point() } } }, cycle);
  console.log(new Point(), Object.create(null), Point, class extends Point {}, Math.max, async () => {});
  console.log(
    new Map([[{}, new Set([1])]]),
    new (class Stack extends Array {})(2),
    new Date(0),
    /a/g,
    Object(1),
    Object('ab'),
  );
  console.log(
    Array.from({ length: 130 }, (_, i) => i * i),
    /(?<a>a)/.exec('a'),
    Array(2 ** 32 - 1),
  );
  console.log(new Uint8Array(3), new ArrayBuffer(2), new WeakSet(), new URL('https://example.com/?a=1'));
  console.log({
    get a() {
      throw new Error('ran');
    },
    set b(_) {},
    [Symbol('k')]: 1,
    'c-d': 'x'.repeat(80),
  });
  console.error(error, { error });
}

function placeholders(console) {
  console.log('%s|%s|%s|%s|%s', 'a', 1n, { a: { b: 1 } }, { toString: () => 'own' }, [1]);
  console.log('%d %i %f %j %O%c %% %x %s', '0x10', 2.9, '1.5px', { a: 1 }, 'q', 'color: red');
  console.warn('100%%');
  console.info('%d', 1, 'more', { a: 1 });
}

function layout(console) {
  console.group('group');
  console.log('a\nb');
  console.groupEnd();
  console.count();
  console.count();
  console.assert(true, 'unseen');
  console.assert(false, 'seen %d', 1);
  console.dir({ a: { b: { c: { d: 1 } } } }, { depth: null });
  console.table([{ a: 1, b: 'x' }, { a: { c: 1, d: 2, e: 3 } }, 5]);
  console.table({ row: { a: 1, b: 2 } }, ['b']);
  console.table(new Map([['k', [1]]]));
}

test.each([values, placeholders, layout].map((print) => [print.name, print]))(
  'console prints %s',
  async (_, print) => {
    const expected = inNode(`
    const lines = [];
    const stdout = { write: (line) => lines.push(line.slice(0, -1)) };
    (${print})(new console.Console({ stdout, ignoreErrors: false }));
    return lines;`);
    const { logs, reports } = await run(`(${print})(console);`);
    expect(reports).toEqual([]);
    expect(logs.map(({ text }) => text)).toEqual(expected);
  },
);
