import * as adder from './adder';

export { adder, adder as renamed };
export type { Input as Settings } from './adder';
