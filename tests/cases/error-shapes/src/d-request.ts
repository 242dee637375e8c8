'use hira';
const name = 'hello';
export const CAPABILITY_PARAMS = { FILES: [`${name}.txt`] };
export function config() {}
