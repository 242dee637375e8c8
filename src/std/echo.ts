'use hira';
import type { L0Core, L0RuntimeCreator } from 'hira';

export const CAPABILITY_PARAMS = { RUNTIME: ['echo'] };

/** Adds a line to what `hira run echo` prints. */
export class Input {
  message = '';
}

export function config(input: Input, core: L0Core, runtimes: L0RuntimeCreator): void {
  if (typeof input.message !== 'string')
    return core.compilerError('"message" must be a string.', { field: 'message' });
  runtimes.add('echo', `console.log(${runtimes.literal(input.message)});`);
}
