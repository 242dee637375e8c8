import type { L0Core } from 'hira';
namespace part {
  'use hira';
  export class Input {}
  export function config(core: L0Core, input: Input) {}
}
namespace top {
  'use hira';
  export function config(input: part.Input) {}
}
