'use hira';
export function config() {
  throw new Error('neither scanned nor loaded');
}
