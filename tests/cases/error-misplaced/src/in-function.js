export function macro() {
  'use hira';
}
