`use hira`;
export const outputs = 1;
