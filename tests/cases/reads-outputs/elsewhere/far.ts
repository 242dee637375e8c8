'use hira';
import type { L0AppendFile } from 'hira';

export const CAPABILITY_PARAMS = { FILES: ['far.txt'] };
export const outputs = { word: 'far' };
export function config(files: L0AppendFile) {
  files.write('far.txt', 'ran because its outputs were read');
}
