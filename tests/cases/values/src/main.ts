import { outputs } from './values';

console.dir(outputs, { depth: null });
console.log(outputs.shared[0] === outputs.shared[1], Object.keys(outputs.proto), Object.getPrototypeOf(outputs.proto) === Object.prototype);
