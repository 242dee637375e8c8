'use hira';
import type { L0Core } from 'hira';
import { Circle } from './shapes';

export class Input {
  shape?: unknown;
}
export const outputs = { isCircle: false };
export function config({ shape }: Input, core: L0Core) {
  core.setOutput('isCircle', shape instanceof Circle && !({} instanceof Circle));
}
