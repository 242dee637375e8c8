import type { L0Core } from 'hira';

export namespace noisy {
  'use hira';
  export function config(core: L0Core) {
    console.log('table', { a: 1 }, '\u001b[2J');
    core.compilerWarning('This is deprecated');
  }
}

// This is no directive: 'use hira'
console.log('done');
