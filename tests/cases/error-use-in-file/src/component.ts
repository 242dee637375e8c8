export namespace part {
  'use hira';
  export class Input {}
  export const outputs = { URL: 'unset' };
}

export const url = part.outputs.URL;
