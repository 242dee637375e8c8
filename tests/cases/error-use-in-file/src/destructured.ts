export namespace part {
  'use hira';
  export class Input {}
}

export const { Input } = part;
