import type { L0Core } from 'hira';
import { first } from './main';
import { outputs as far } from '../elsewhere/far';

export namespace b {
  'use hira';
  export const outputs = { text: '' };
  export function config(core: L0Core) {
    first.outputs.list.push(2);
    core.setOutput('text', `${first.outputs.text} ${far.word} b`);
  }
}
