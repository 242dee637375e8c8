import { expect, test } from 'vitest';
import { Checkpoints } from '../../src/sandbox/worker/checkpoints.ts';

test('a worker keeps several checkpoints, and drops the one that it has not used for the longest time', () => {
  const checkpoints = new Checkpoints();
  for (const key of 'abc') checkpoints.set(key, { bytes: 12 << 20 });
  checkpoints.get('a');
  checkpoints.set('d', { bytes: 12 << 20 });
  expect([...'abcd'].filter((key) => checkpoints.get(key))).toEqual(['a', 'c', 'd']);
});
