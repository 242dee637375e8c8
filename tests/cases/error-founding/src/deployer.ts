import type { L0Core } from 'hira';

namespace later {
  'use hira';
  export class Input {}
  export function config() {
    throw new Error('no step runs after an error');
  }
}

export namespace deployer {
  'use hira';
  export class Input {
    region = '';
    resource = '';
  }
  export function config(input: Input, core: L0Core, _later: later.Input) {
    if (input.region !== 'us-east-1') core.compilerError(`No deployments in "${input.region}"`, { field: 'region' });
  }
}
