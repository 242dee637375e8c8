import { readFileSync } from 'node:fs';

export const secret = 'BUILD_TIME';
export const read = (file: string) => readFileSync(file, 'utf8');
export const quiet = (text: string) => text.toLowerCase();
export default function (text: string) {
  return text.toUpperCase();
}
if (process.env.NEVER_SET) console.log(read('x'));
