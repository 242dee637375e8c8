export * as counter from './counter.js';
export { cli } from './cli.js';
