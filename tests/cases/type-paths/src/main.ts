import type * as hira from 'hira';
import { type Settings, kit, renamed as again } from './barrel';
import type { Core } from './barrel';

type Alias = Settings;
import Shortcut = kit.adder;

export namespace a {
  'use hira';
  export const outputs = again.outputs;
  export function config(input: Alias, _core: Core) {
    input.n = 1;
  }
}

export namespace b {
  'use hira';
  export const outputs = Shortcut.outputs;
  export function config(input: Shortcut.Input, _core: hira.L0Core) {
    input.n = 2;
  }
}

export namespace c {
  'use hira';
  const { outputs: sum } = { get outputs() { return () => kit.adder.outputs; } };
  export const outputs = sum();
  export function config(input: import('./adder').Input) {
    input.n = 3;
  }
}

console.log(a.outputs, b.outputs, c.outputs);
