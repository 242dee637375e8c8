const IMPORTS = `import * as bucket from 'hira/std/aws/bucket';
import * as lambda from 'hira/std/aws/function';
import * as site from 'hira/std/aws/site';
import * as stack from 'hira/std/aws/stack';
import * as dotenv from 'hira/std/dotenv';
import * as echo from 'hira/std/echo';
`;

export const HANDLER = "export function handler(event: unknown) { return 'first'; }";

/** A top-level block that configures a standard component. Each field is source text, on a line of its own. */
export function using(component, name, fields = {}, more = component === 'lambda' ? HANDLER : '') {
  return `export namespace ${name} {
  'use hira';
  export const outputs = ${['site', 'echo'].includes(component) ? '{}' : `{ ...${component}.outputs }`};
  export function config(input: ${component}.Input) {
${Object.entries(fields)
  .map(([field, value]) => `    input.${field} = ${value};\n`)
  .join('')}  }
  ${more}
}
`;
}

export function file(...blocks) {
  return IMPORTS + blocks.join('');
}
