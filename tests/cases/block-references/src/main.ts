import * as barrel from './barrel';
import main, { alias, callable, early, merged, renamed } from './blocks';

namespace named {
  'use hira';
  export const outputs = [renamed.outputs, main.outputs, merged.outputs, merged.next(), callable(), callable.outputs, early(), alias.outputs];
}
namespace indirect {
  'use hira';
  const { late } = barrel;
  export const outputs = [late.outputs, Object.values(barrel.pair).map((block) => block.outputs)];
}
console.log(JSON.stringify([named.outputs, indirect.outputs]));
