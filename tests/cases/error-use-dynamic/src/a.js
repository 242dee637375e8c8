'use hira';
export function config() {}
