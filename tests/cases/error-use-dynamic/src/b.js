'use hira';
export const outputs = 1;
export function config() {}
