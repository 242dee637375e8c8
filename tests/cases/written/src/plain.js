'use hira';
'use strict';
const punctuation = '?';

/** @param {import('./writer').Input} input */
export function config(input) {
  input.names = ['greet', 'wave'];
}
export const viaFile = () => greet({ name: wave() });
