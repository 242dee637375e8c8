import { deployer } from './deployer';

export namespace site {
  'use hira';
  export function config(input: deployer.Input) {
    input.resource = 'docs';
    input.region = 'us-west-2';
  }
}

export namespace other {
  'use hira';
  export function config(input: deployer.Input) {
    Object.assign(input, { resource: 'blog', region: 'eu-west-1' });
  }
}

export namespace unset {
  'use hira';
  export function config(_input: deployer.Input) {}
}
