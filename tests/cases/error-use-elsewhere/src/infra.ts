export namespace deployer {
  'use hira';
  export class Input {}
}
export namespace site {
  'use hira';
  export const outputs = 1;
}
