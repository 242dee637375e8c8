'use hira';
/** @typedef {import('hira').L0Core} Core */

export class Input {
  items = [];
}
export const outputs = { count: 0 };
/** @param {Input} input @param {Core} core */
export function config({ items }, core) {
  core.setOutput('count', items.length);
}
