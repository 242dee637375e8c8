'use hira';
export const CAPABILITY_PARAMS = { FILE: ['a'] };
export function config() {}
