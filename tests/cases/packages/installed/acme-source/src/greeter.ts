'use hira';
import type { L0Core } from 'hira';

export class Input {
  name: string = 'BUILD_TIME';
}
export const outputs = { greeting: '' };
export function config(input: Input, core: L0Core) {
  core.setOutput('greeting', `Hello, ${input.name}`);
}
