import { existsSync } from 'node:fs';
import shout, { quiet, secret } from './helpers';
import { registry } from './registry';

const table = new Map<string, string>();
table.set('a', 'BUILD_TIME');
for (const key of ['b', 'c']) table.set(key, secret);
const onlyBuild = 'BUILD_TIME', both = 'both', alsoOnlyBuild = onlyBuild.length;

export namespace page {
  'use hira';
  export const outputs = { keys: [...table.keys()], both, size: alsoOnlyBuild, loud: shout('x'), registry };
  export function describe(): string {
    return `${outputs.keys.length} keys, ${both}`;
  }
}

console.log(page.outputs, page.describe(), quiet('X'), existsSync('/no/such/file'), typeof process.pid);
