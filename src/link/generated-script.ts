import { digest } from '../files/hash.ts';
import type { Script } from '../sandbox/job.ts';

/** A script that has no place in the user's source. */
export function generatedScript(code: string): Script {
  return { hash: digest(code), code, placeOf: () => undefined };
}
