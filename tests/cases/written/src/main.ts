import * as writer from './writer';
import { viaFile } from './plain.js';

interface Person {
  name: string;
}
const punctuation = '!';

export namespace api {
  'use hira';
  export function config(input: writer.Input) {
    input.names = ['greet', punctuation.length > 0 ? 'wave' : ''];
  }
  export const early = () => greet({ name: 'inside' });
}

console.log(api.greet({ name: 'Ada' }), api.early(), wave(), viaFile());
