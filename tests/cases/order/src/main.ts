import type { L0AppendFile, L0Core } from 'hira';

export namespace leaf {
  'use hira';
  export const CAPABILITY_PARAMS = { FILES: ['order.txt'] };
  export class Input {
    path: string[] = [];
  }
  export const outputs = { path: '' };
  export async function config(input: Input, files: L0AppendFile, core: L0Core) {
    await null;
    files.append('order.txt', '', `leaf ${input.path.join('/')}`);
    core.setOutput('path', input.path.join('/'));
  }
}

export namespace branch {
  'use hira';
  export const CAPABILITY_PARAMS = { FILES: ['order.txt'] };
  export class Input {
    name = 'default';
  }
  export const outputs = { fromLeaf: leaf.outputs.path };
  export function config(input: Input, files: L0AppendFile, child: leaf.Input) {
    files.append('order.txt', '', `branch ${input.name}`);
    child.path.push(input.name, 'inner');
  }
}

export namespace top {
  'use hira';
  export const CAPABILITY_PARAMS = { FILES: ['order.txt'] };
  export const outputs = { nested: branch.outputs.fromLeaf, own: leaf.outputs.path };
  export function config(first: branch.Input, second: leaf.Input, files: L0AppendFile) {
    files.append('order.txt', '', 'top');
    first.name = 'first';
    second.path.push('second');
  }
}

console.log(top.outputs);
