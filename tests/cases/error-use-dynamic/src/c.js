'use hira';
export class Input {}
export const outputs = 1;
