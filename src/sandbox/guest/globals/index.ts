import { random, seedRandom } from './random.ts';

/** Completes QuickJS's globals. It runs before the snapshot, so nothing here may call the host yet. */
export function installGlobals(): void {
  seedRandom('');
  Math.random = random;
}
