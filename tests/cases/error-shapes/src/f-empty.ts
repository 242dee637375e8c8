'use hira';
export const output = 1;
