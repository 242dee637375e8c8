'use hira';
import type { L0CodeWriter } from 'hira';

export const CAPABILITY_PARAMS = { CODE_WRITE: ['fn_module:greet', 'fn_global:wave', 'import:./format'] };
export class Input {
  names: string[] = ['BUILD_TIME'];
}
export function config({ names: [inside, beside] }: Input, code: L0CodeWriter) {
  const upper = code.importName('./format', 'upper');
  code.writeInternalFn(`export function ${inside}(person: Person): string`, `return ${upper}(person.name) + punctuation;`);
  code.writeGlobalFn(`function ${beside}(): string`, `return ${code.literal('o/')} as string;`);
}
