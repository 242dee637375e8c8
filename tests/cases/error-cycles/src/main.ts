export namespace a {
  'use hira';
  export class Input {}
  export function config(_own: Input, _b: b.Input) {}
}
export namespace b {
  'use hira';
  export class Input {}
  export function config(_own: Input, _a: a.Input) {}
}
export namespace top {
  'use hira';
  export function config(_a: a.Input) {}
}

export namespace x {
  'use hira';
  export const outputs: number = y.outputs;
}
export namespace y {
  'use hira';
  export const outputs: number = x.outputs;
}
