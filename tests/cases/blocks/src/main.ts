import type { L0Core } from 'hira';

export namespace deployer {
  'use hira';
  export class Input {
    region = '';
    resource = 'BUILD_TIME';
  }
  export const outputs = { URL: 'unset' };
  export function config(input: Input, core: L0Core) {
    if (input.region !== 'us-east-1') return core.compilerError(`BUILD_TIME ${input.region}`, { field: 'region' });
    core.setOutput('URL', `https://${input.resource}.example.com/${core.packageName()}/${core.usersModuleName()}`);
  }
}

export namespace site {
  'use hira';
  export const outputs = { ...deployer.outputs };
  export function config(input: deployer.Input) {
    input.region = 'us-east-1';
    input.resource = 'docs';
  }
}

console.log(site.outputs.URL);
