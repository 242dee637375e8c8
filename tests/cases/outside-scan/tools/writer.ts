'use hira';
import type { L0AppendFile } from 'hira';
export { text } from '../hira-gen/text.js';

export const CAPABILITY_PARAMS = { FILES: ['text.js'] };
export function config(files: L0AppendFile) {
  files.write('text.js', 'export const text = "imported on the first build";');
}
