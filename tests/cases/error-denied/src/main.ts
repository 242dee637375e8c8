import type { L0AppendFile } from 'hira';

export namespace writer {
  'use hira';
  export const CAPABILITY_PARAMS = { FILES: ['hello.txt'] };
  export class Input {}
  export function config(_input: Input, files: L0AppendFile) {
    files.append('hello.txt', '', 'granted');
    try {
      files.append('other.txt', '', 'not granted');
    } catch {}
  }
}

export namespace site {
  'use hira';
  export function config(_input: writer.Input) {}
}
