'use hira';
import * as deployer from './deployer/index.js';
/** @import { L0Core as Core } from 'hira' */

export const outputs = { url: deployer.outputs.URL, name: '' };

/**
 * @param {deployer.Input} input
 */
// A line comment may stand in between.
export function config(input, /** @type {Core} */ core) {
  input.resource = 'plain';
  core.setOutput('name', core.usersModuleName());
}
