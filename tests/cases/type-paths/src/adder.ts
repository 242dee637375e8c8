'use hira';
import type { L0Core } from 'hira';

class Options {
  n = 0;
}
function run(input: Options, core: L0Core) {
  core.setOutput('sum', input.n + 10);
}
const results = { sum: 0 };
export { Options as Input, run as config, results as outputs };
