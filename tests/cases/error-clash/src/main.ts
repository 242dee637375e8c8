'use hira';
import type { L0CodeWriter } from 'hira';

export const CAPABILITY_PARAMS = { CODE_WRITE: ['fn_module:*'] };
export function config(code: L0CodeWriter) {
  code.writeInternalFn('function greet(): void', '');
}
export function greet() {}
