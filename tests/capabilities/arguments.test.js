import fc from 'fast-check';
import { expect, test } from 'vitest';
import { capabilities } from '../../src/capabilities/list.ts';
import { host, refusal } from './host.js';

test.each(Object.keys(capabilities))(
  '%s answers or refuses any arguments, and its effects are JSON',
  async (type) => {
    const target = await host(type, ['**'], { files: { a: 'text' } });
    const anything = fc.anything({
      withBigInt: true,
      withMap: true,
      withTypedArray: true,
      withNullPrototype: true,
      withSparseArray: true,
      withDate: true,
    });
    const args = fc.array(fc.oneof(fc.constant('a'), fc.string({ unit: 'binary' }), anything), {
      maxLength: 5,
    });
    const methods = fc.constantFrom(...Object.keys(capabilities[type].methods));
    fc.assert(
      fc.property(methods, args, (method, values) => void refusal(() => target[method](...values))),
      { seed: 1, numRuns: 300 },
    );
    expect(JSON.parse(JSON.stringify(target.effects))).toStrictEqual(target.effects);
  },
);

const cyclic = {};
cyclic.self = cyclic;
const nested = (levels, wrap) => Array.from({ length: levels }).reduce(wrap, 0);

test.each([
  ['a Date at object.a[0]', { a: [new Date(0)] }],
  ['NaN at object.a', { a: NaN }],
  ['undefined at object.a[0]', { a: [undefined] }],
  ['a cycle at object.self', cyclic],
  ['an Array', []],
  ['more than 200 levels', nested(300, (a) => ({ a }))],
  ['limits.outputMb', nested(100, (a) => ({ a, b: a }))],
])('mergeJson refuses %s', async (message, object) => {
  const files = await host('L0AppendFile', ['a']);
  expect(refusal(() => files.mergeJson('a', object)).message).toContain(message);
});

test('mergeJson leaves out undefined properties', async () => {
  const files = await host('L0AppendFile', ['a']);
  files.mergeJson('a', { a: undefined, b: 1 });
  expect(files.effects).toStrictEqual([{ type: 'mergeJson', file: 'a', object: { b: 1 } }]);
});

test('an asset has an encoded URL under the base, and holds just the bytes of its view', async () => {
  const assets = await host('L0Assets', ['**'], { base: '/app/' });
  expect(assets.emit("é/it's #1 (50%).bin", new Uint8Array([1, 2, 3]).subarray(1))).toBe(
    '/app/%C3%A9/it%27s%20%231%20%2850%25%29.bin',
  );
  expect(assets.effects).toMatchObject([{ content: 'AgM=', encoding: 'base64' }]);
  expect(assets.reads).toMatchObject([{ kind: 'base' }]);
});

test('a variable that is not set is undefined, and still a read', async () => {
  const env = await host('L0Env', ['*']);
  expect(env.get('constructor')).toBeUndefined();
  expect(env.reads).toEqual([{ kind: 'env', name: 'constructor' }]);
});
