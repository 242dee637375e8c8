import { execFileSync } from 'node:child_process';
import { deserialize } from 'node:v8';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { valueOf } from './run.js';

/** What a test's own `body` returns in a Node whose zone is UTC and whose locale is en-US. */
export function inNode(body) {
  const input = `'use strict'; (async () => { ${body} })().then((value) => process.stdout.write(require('v8').serialize(value)))`;
  const env = { ...process.env, TZ: 'UTC', LC_ALL: 'en_US.UTF-8' };
  return deserialize(execFileSync(process.execPath, ['-'], { input, env, maxBuffer: 1 << 28 }));
}

export function sample(arbitrary, numRuns) {
  return fc.sample(arbitrary, { seed: 20_240_229, numRuns });
}

/** Strings made of up to `maxLength` of these pieces. */
export function madeOf(pieces, maxLength = 6) {
  return fc.string({ unit: fc.constantFrom(...pieces), maxLength });
}

/**
 * Makes a test of each case: a function, or `[inputs, function]` with inputs that are JSON. Its source
 * runs in the sandbox and in Node. Errors are compared by name and code, since messages are each engine's own.
 */
export function sameAsNode(cases) {
  const entries = Object.entries(cases).map(([name, one]) => [
    name,
    ...(Array.isArray(one) ? one : [[0], one]),
  ]);
  const bodies = entries.map(
    ([, inputs, call]) => `{
      const attempt = (call) => { try { return call(); } catch (error) { return { threw: error.name, code: error.code }; } };
      const call = ${call};
      const results = [];
      for (const input of ${JSON.stringify(inputs)}) results.push([input, await call(input, attempt)]);
      return results;
    }`,
  );
  let expected;
  beforeAll(() => {
    expected = inNode(`return [${bodies.map((body) => `await (async () => ${body})()`)}];`);
  });
  entries.forEach(([name], i) =>
    test(name, async () => {
      const actual = await valueOf(bodies[i]);
      expect(actual).toHaveLength(expected[i].length);
      actual.forEach((result, j) => expect(result).toStrictEqual(expected[i][j]));
    }),
  );
}
