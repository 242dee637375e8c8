import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { answer } from '../../src/sandbox/platform/index.ts';
import { encode } from '../../src/values/codec.ts';

const setup = (...parts) => JSON.stringify(parts);

const QUESTIONS = [
  ['callService', [setup('Collator', []), 'compare', ['ı', 'I']]],
  ['callService', [setup('NumberFormat', ['zz']), 'format', [1234.5]]],
  ['callService', [setup('DateTimeFormat', ['und'], { timeStyle: 'full' }), 'format', [0]]],
  ['callService', [setup('DisplayNames', [], { type: 'region' }), 'of', ['DE']]],
  ['callService', [setup('Segmenter', []), 'resolvedOptions', []]],
  ['dateToLocale', ['toLocaleString', 0, []]],
  ['changeCase', ['toLocaleUpperCase', 'i', []]],
  ['parseDate', ['10:00 5-Jan-2020']],
  ['inspectMirror', [{ kind: 'object', name: 'Point', properties: [['x', 1234.5, 'shown']] }, 2, false]],
  ['supportedLocales', ['Collator', ['zz', 'de']]],
  ['readLocale', ['und', 'maximize']],
  ['changeUrl', ['https://example.com/', 'port', '8']],
];

test("answers do not depend on the host's locale or zone", async () => {
  const { output } = await build({ input: 'src/sandbox/platform/index.ts', platform: 'node', write: false });
  const input = `${output[0].code}
    console.log(JSON.stringify([(0.5).toLocaleString(), ${JSON.stringify(QUESTIONS)}.map((question) => answer(...question))]));`;
  const under = (LC_ALL, TZ) =>
    JSON.parse(
      execFileSync(process.execPath, ['--input-type=module'], { input, env: { ...process.env, LC_ALL, TZ } }),
    );
  const [, expected] = under('en_US.UTF-8', 'UTC');
  expect(expected.filter((one) => !('value' in one))).toEqual([]);
  const [half, actual] = under('tr_TR.UTF-8', 'Asia/Kolkata');
  expect(actual).toEqual(expected);
  // Windows takes its locale from the system alone.
  if (process.platform !== 'win32') expect(half).toBe('0,5');
});

test('any arguments get an answer that can cross', () => {
  const junk = fc.anything({
    maxDepth: 2,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withTypedArray: true,
  });
  const property = fc.property(fc.constantFrom(...QUESTIONS), fc.nat(2), junk, ([name, args], at, value) => {
    const result = answer(name, args.toSpliced(at, 1, value));
    expect(encode(result)).toMatch(/"value"|"error"/);
  });
  fc.assert(property, { seed: 20_240_229, numRuns: 1000 });
});

const shared = [];
const twice = { kind: 'object', name: 'Object', properties: shared };

test.each([
  ['an inherited name', 'constructor', []],
  ['a method outside the list', 'callService', [setup('Collator', []), 'constructor', []]],
  ['the real clock', 'callService', [setup('DateTimeFormat', []), 'format', []]],
  ['a graph in place of a leaf', 'inspectMirror', [{ ...twice, kind: 'value', data: [shared, shared] }, 2]],
  ['a huge locale', 'canonicalLocales', [['a'.repeat(2000)]]],
  [
    'a mirror that is no tree',
    'inspectMirror',
    [
      {
        ...twice,
        properties: [
          ['a', twice, 'shown'],
          ['b', twice, 'shown'],
        ],
      },
      2,
    ],
  ],
])('refuses %s', (_, name, args) => {
  expect(answer(name, args)).toEqual({
    error: expect.stringMatching(/^(Type|Range)Error$/),
    message: expect.stringMatching(/^(Unknown|Expected|The sandbox)/),
  });
});
