'use hira';
import type { L0AppendFile } from 'hira';

export const CAPABILITY_PARAMS = { FILES: ['scanned.txt'] };
export function config(files: L0AppendFile) {
  files.write('scanned.txt', 'nothing imports this module');
}
