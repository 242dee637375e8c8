import type { L0Core } from 'hira';

export namespace part {
  'use hira';
  export class Input {}
  export const outputs = { value: 1 };
}

export namespace early {
  'use hira';
  export function config(_part: part.Input) {
    try {
      part.outputs.value;
    } catch {}
  }
}

export namespace own {
  'use hira';
  export const outputs = { a: 1 };
  export const config = () => void outputs.a;
}

export namespace twice {
  'use hira';
  export const outputs = part.outputs;
  export function config(_a: part.Input, _b: part.Input) {}
}

export namespace never {
  'use hira';
  export const outputs = part.outputs;
}

export namespace undeclared {
  'use hira';
  export const outputs = { URL: '' };
  export function config(core: L0Core) {
    core.setOutput('url', 'x');
  }
}

export namespace cannotCross {
  'use hira';
  export const outputs = { routes: [{ handler() {} }] };
}

export namespace promised {
  'use hira';
  export const outputs = Promise.resolve(1);
}
