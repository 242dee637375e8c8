'use hira';
interface L0Core {}
export function config(core: L0Core) {}
