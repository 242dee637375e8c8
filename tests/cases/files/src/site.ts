'use hira';
import * as deployer from './deployer';

export const outputs = { ...deployer.outputs };
export function config(input: deployer.Input) {
  input.resource = 'docs';
}
