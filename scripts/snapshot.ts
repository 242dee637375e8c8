import {
  type Bytes,
  constant,
  HEADER,
  join,
  number,
  SECTION,
  section,
  sized,
  vector,
} from '../src/sandbox/wasm/binary.ts';
import { PAGE_BYTES, STACK_BYTES } from '../src/sandbox/wasm/layout.ts';

const ACTIVE = 0;
const END = 0x0b;
const NO_MAXIMUM = 0;

function* sectionsOf(wasm: Uint8Array): Generator<[id: number, content: Uint8Array]> {
  for (let at = 8; at < wasm.length;) {
    const id = wasm[at++];
    let size = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      size |= (wasm[at] & 0x7f) << shift;
      more = wasm[at++] >= 0x80;
    }
    yield [id, wasm.subarray(at, (at += size))];
  }
}

/**
 * A copy of the engine whose instances start with this memory. Its only other state is the stack
 * pointer, which is back at its start between calls.
 */
export function withMemory(wasm: Uint8Array, memory: Uint8Array): Uint8Array {
  const data = memory.subarray(STACK_BYTES, memory.findLastIndex(Boolean) + 1);
  const replaced: Record<number, Bytes> = {
    [SECTION.memory]: vector([[NO_MAXIMUM, number(Math.ceil(memory.length / PAGE_BYTES))]]),
    [SECTION.dataCount]: number(1),
    [SECTION.data]: vector([[ACTIVE, constant(STACK_BYTES), END, sized(data)]]),
  };
  return join([HEADER, [...sectionsOf(wasm)].map(([id, content]) => section(id, replaced[id] ?? content))]);
}
