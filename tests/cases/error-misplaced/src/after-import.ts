import './main';
'use hira';
export const outputs = 1;
