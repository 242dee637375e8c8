import {
  type Bytes,
  constant,
  HEADER,
  join,
  name,
  number,
  SECTION,
  section,
  sized,
  vector,
} from './binary.ts';
import { ENGINE_NAME } from './layout.ts';

const I32 = 0x7f;
const FUNCTION = 0;
const MEMORY = 2;
const CALL = 0x10;
const END = 0x0b;
const TEE_LOCAL: Bytes = [0x22, 0];
const GET_LOCAL: Bytes = [0x20, 0];
const MEMORY_INIT: Bytes = [0xfc, 0x08];
const PASSIVE = 1;

function signature(params: number, results: number): Bytes {
  return [0x60, vector(Array(params).fill(I32)), vector(Array(results).fill(I32))];
}

const TYPES = [signature(0, 0), signature(4, 1), signature(5, 0)];
/** The engine's functions, with their index in TYPES. */
const IMPORTS = Object.entries({ cabi_realloc: 1, invoke: 2, finish: 0, 'send-stack': 0 });
const [REALLOC, INVOKE, FINISH, SEND_STACK] = IMPORTS.keys();

function invocation(segment: number, length: number): Bytes {
  const zero = constant(0);
  return [
    [zero, zero, constant(1), constant(length), CALL, REALLOC, TEE_LOCAL],
    [zero, constant(length), MEMORY_INIT, number(segment), 0],
    [GET_LOCAL, constant(length), zero, zero, zero, CALL, INVOKE],
  ];
}

/**
 * Encodes a dynamically linked Javy module. Each export invokes its scripts' bytecode in order, and
 * bytecode that exports share is stored once.
 */
export function encodeJavyModule(exports: [name: string, scripts: Uint8Array[]][]): Uint8Array<ArrayBuffer> {
  const segments = [...new Set(exports.flatMap(([, scripts]) => scripts))];
  const invocations = new Map(segments.map((code, index) => [code, join(invocation(index, code.length))]));
  const bodies = exports.map(([, scripts]) =>
    sized([vector([[1, I32]]), scripts.map((code) => invocations.get(code)!), CALL, FINISH, END]),
  );
  const imports: Bytes[] = [
    ...IMPORTS.map(([field, type]) => [name(ENGINE_NAME), name(field), FUNCTION, type]),
    [name(ENGINE_NAME), name('memory'), MEMORY, 0, 0],
  ];
  // Extism shows the host only the main module's exports, so this passes on what the host needs.
  const exported: Bytes[] = [
    [name('memory'), MEMORY, 0],
    [name('finish'), FUNCTION, FINISH],
    [name('send-stack'), FUNCTION, SEND_STACK],
    ...exports.map(([field], index) => [name(field), FUNCTION, number(IMPORTS.length + index)]),
  ];
  return join([
    HEADER,
    section(SECTION.type, vector(TYPES)),
    section(SECTION.import, vector(imports)),
    section(SECTION.function, vector(exports.map(() => 0))),
    section(SECTION.export, vector(exported)),
    section(SECTION.dataCount, number(segments.length)),
    section(SECTION.code, vector(bodies)),
    section(SECTION.data, vector(segments.map((code) => [PASSIVE, sized(code)]))),
  ]);
}
