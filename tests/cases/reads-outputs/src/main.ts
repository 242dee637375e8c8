import { b } from './b';

export namespace last {
  'use hira';
  export const outputs = { text: `${b.outputs.text} last` };
}

export namespace first {
  'use hira';
  export const outputs = { text: 'first', list: [1] };
}

console.log(last.outputs, first.outputs);
