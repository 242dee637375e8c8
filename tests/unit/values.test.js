import assert from 'node:assert';
import fc from 'fast-check';
import { rollup } from 'rollup';
import { describe, expect, test } from 'vitest';
import { CannotCross, clone, decode, encode } from '../../src/values/codec.ts';
import { literalOfEncoded, toLiteral } from '../../src/values/literal.ts';

const seeded = { seed: 20_240_229, numRuns: 300 };
const SHADOWED = 'Date,Map,Set,RegExp,Object,Array,Uint8Array,undefined,NaN,Infinity,v';
const evaluate = (literal) => new Function(SHADOWED, `return ${literal}`)(...Array(11).fill('shadowed'));
const routes = { codec: clone, literal: (value) => evaluate(literalOfEncoded(encode(value))) };

/** Stricter than any deep equality: key order and the pattern of shared references count too. */
function assertSame(a, b, twins = new Map()) {
  if (typeof a !== 'object' || a === null) return assert.strictEqual(b, a);
  if (twins.has(a)) return assert.strictEqual(b, twins.get(a));
  assert(![...twins.values()].includes(b));
  twins.set(a, b);
  assert.strictEqual(Object.getPrototypeOf(b), Object.getPrototypeOf(a));
  assert.deepStrictEqual(Reflect.ownKeys(b), Reflect.ownKeys(a));
  for (const key of Reflect.ownKeys(a)) assertSame(a[key], b[key], twins);
  if (a instanceof Map || a instanceof Set) assertSame([...a], [...b], twins);
  if (a instanceof Date) assert.strictEqual(b.getTime(), a.getTime());
  if (a instanceof RegExp) assert.strictEqual(String(b), String(a));
}

const units = ['</script>', '<!--', '<SCRIPT', '\u2028', '\ud800', '\udc00', '"', '\\', '\0', 'é', '~'];
const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...units) }),
  fc.constantFrom('__proto__', 'constructor', 'toJSON', '1', 'hole'),
);
const tree = fc.anything({
  key: text,
  values: [text, fc.double(), fc.boolean(), fc.constantFrom(null, undefined, -0, /<\/script>/giu)],
  maxDepth: 3,
  withBigInt: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withSparseArray: true,
  withTypedArray: true,
});
const makers = [() => ({}), () => Object.create(null), () => [], () => new Map(), () => new Set()];
const graph = fc
  .tuple(
    fc.array(fc.constantFrom(...makers), { minLength: 1 }),
    fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(), text), { size: 'medium', maxLength: 30 }),
  )
  .map(([kinds, edges]) => {
    const nodes = kinds.map((make) => make());
    for (const [a, b, c, key] of edges) {
      const [from, value, other] = [a, b, c].map((n) => nodes[n % nodes.length]);
      if (from instanceof Map) from.set(other, value);
      else if (from instanceof Set) from.add(value);
      else if (Array.isArray(from)) from[c % 5] = value;
      else Object.defineProperty(from, key, { value, enumerable: true, configurable: true });
    }
    return nodes[0];
  });

describe.each(Object.entries(routes))('%s', (_, copy) => {
  test.each(Object.entries({ tree, graph }))('keeps any %s', (_, values) => {
    fc.assert(
      fc.property(values, (value) => assertSame(value, copy(value))),
      seeded,
    );
  });

  test('keeps rare values', () => {
    const sticky = Object.assign(/a/y, { lastIndex: 3 });
    const value = [new Date(NaN), sticky, Array(3), new BigInt64Array([-1n]), new Float32Array([-0, NaN])];
    assertSame(value, copy(value));
  });

  test('keeps views of one buffer together, and takes only the bytes of a lone view', () => {
    const bytes = new Uint8Array([1, 2, 3, 4]);
    const [whole, half] = copy([bytes, new Uint16Array(bytes.buffer, 2, 1)]);
    half[0] = 0;
    expect([...whole]).toEqual([1, 2, 0, 0]);
    expect(copy(bytes.subarray(1, 3)).buffer.byteLength).toBe(2);
    expect(copy([Buffer.from('a'), Buffer.from('b')]).map((view) => view.buffer.byteLength)).toEqual([1, 1]);
  });

  test('takes the value of a getter', () => {
    expect(copy(Object.defineProperty({}, 'a', { get: () => 1, enumerable: true }))).toEqual({ a: 1 });
  });

  test('keeps a list that is 30,000 deep', () => {
    let list = null;
    for (let i = 0; i < 30_000; i++) list = { next: list };
    let length = 0;
    for (let node = copy(list); node; node = node.next) length++;
    expect(length).toBe(30_000);
  });
});

test('plain JSON is its own encoding and its own literal', () => {
  const value = { a: [1, '<b>', null], b: { c: true } };
  expect([encode(value), toLiteral(value)]).toEqual([JSON.stringify(value), JSON.stringify(value)]);
});

test('text is well-formed, and a literal is safe in a page', () => {
  const property = fc.property(tree, (value) => {
    assert(encode(value).isWellFormed() && toLiteral(value).isWellFormed());
    assert.doesNotMatch(toLiteral(value), /<\/?script|<!--|[\u2028\u2029]/i);
  });
  fc.assert(property, seeded);
});

test('a bundler drops an unused literal', async () => {
  const cycle = new Set();
  const values = [
    [
      new Map([
        [1, new Date(0)],
        ['a', 2],
      ]),
      /a/,
      new Uint8Array(1),
      NaN,
    ],
    cycle.add(cycle),
  ];
  const code = values.map((value, i) => `const unused${i} = ${toLiteral(value)};`).join('') + 'alert();';
  const bundle = await rollup({ input: 'a', plugins: [{ resolveId: (id) => id, load: () => code }] });
  expect((await bundle.generate({})).output[0].code.trim()).toBe('alert();');
});

test.each(
  [
    [() => {}, 'out', 'a function'],
    [{ a: [0, { 'b c': Symbol() }] }, 'out.a[1]["b c"]', 'a symbol'],
    [new Map([['k', new URL('a:b')]]), 'out.get("k")', 'an instance of URL'],
    [new Map([[new Error(), 1]]), 'out.keys()[0]', 'an instance of Error'],
    [new Set([1, new (class List extends Array {})()]), 'out.values()[1]', 'an instance of List'],
    [[Object.create({})], 'out[0]', 'an object with a custom prototype'],
    [{ [Symbol('s')]: 1 }, 'out[Symbol(s)]', 'a property with a symbol key'],
    [{ m: /a/.exec('a') }, 'out.m.index', 'a named property of an array'],
    [Object.assign(new Date(0), { a: 1 }), 'out.a', 'a property added to a Date'],
    [{ toJSON: () => 1 }, 'out.toJSON', 'a function'],
    [{ a: new DataView(new ArrayBuffer(1)) }, 'out.a', 'an instance of DataView'],
    [{ a: Array(2 ** 32 - 1) }, 'out.a', 'an array with over a million holes'],
  ].map(([value, path, what]) => [what, path, () => encode(value, 'out')]),
)('refuses %s at %s', (what, path, run) => {
  expect(run).toThrow(expect.objectContaining({ constructor: CannotCross, path, what }));
});

describe('untrusted text', () => {
  test.each([
    '',
    '1;alert()',
    '~[]',
    '~{}',
    '~[[1]]',
    '~[["hole"]]',
    '~[[1],["Object",["a"]]]',
    '~[[1],["Object",[[1],1]]]',
    '~[[1],["Function",[]]]',
    '~[[1],["Bytes","AA=="]]',
    '~[[1],["RegExp","a","\\")+alert(\\"",0]]',
    '~[[1],["View","constructor",[2],0,0],["Bytes",""]]',
    '~[[1],["View","Uint8Array",[2],0,4000000000],["Bytes",""]]',
    '~[[1],["View","Uint8Array",[2],0,0],["Bytes","?"]]',
  ])('%j is malformed', (text) => {
    expect(() => literalOfEncoded(text)).toThrow(new Error('Malformed encoded value'));
  });

  test('never sets a prototype', () => {
    for (const text of ['{"\\u005f_proto__":{"a":1}}', '~[[1],["Object",["__proto__",[2]]],["Object",[]]]']) {
      for (const value of [decode(text), evaluate(literalOfEncoded(text))]) {
        expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
        expect(Object.keys(value)).toEqual(['__proto__']);
      }
    }
  });

  test('damaged text is refused, or gives a value that can cross', () => {
    const patch = fc.constantFrom('', '0', '1', '9', '-', '[1]', '[]', '{}', 'null', '"a"');
    const property = fc.property(fc.oneof(tree, graph), fc.nat(), patch, (value, n, patch) => {
      const tokens = encode(value).split(/(\d+|"\w*")/);
      const damaged = tokens.with(n % tokens.length, patch).join('');
      let decoded;
      try {
        decoded = decode(damaged);
      } catch (error) {
        return assert.strictEqual(error.message, 'Malformed encoded value');
      }
      assertSame(decoded, clone(decoded));
    });
    fc.assert(property, seeded);
  });
});
