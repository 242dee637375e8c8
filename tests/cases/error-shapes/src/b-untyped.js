'use hira';
export function config(core) {}
