'use hira';
export { config } from './e-key';
