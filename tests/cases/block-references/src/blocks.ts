namespace hidden { 'use hira'; export const outputs = 1; }
export { hidden as renamed };
namespace main { 'use hira'; export const outputs = 2; }
export default main;
export namespace merged { 'use hira'; export const outputs = 3; }
export namespace merged { export const next = () => outputs + 1; }
export function callable() { return 5; }
export namespace callable { 'use hira'; export const outputs = 6; }
export const early = () => late.outputs;
export namespace late { 'use hira'; export const outputs = 7; }
export import alias = late;
