'use hira';
export const outputs = { a: 1 +* 2 };
