/** Bytes of a wasm binary, nested in any way. */
export type Bytes = number | Uint8Array | Bytes[];

export const HEADER: Bytes = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

export const SECTION = {
  type: 1,
  import: 2,
  function: 3,
  memory: 5,
  export: 7,
  code: 10,
  data: 11,
  dataCount: 12,
};

function sizeOf(bytes: Bytes): number {
  if (typeof bytes === 'number') return 1;
  if (!Array.isArray(bytes)) return bytes.length;
  let size = 0;
  for (let i = 0; i < bytes.length; i++) size += sizeOf(bytes[i]);
  return size;
}

function copy(bytes: Bytes, target: Uint8Array, at: number): number {
  if (typeof bytes === 'number') {
    target[at] = bytes;
    return at + 1;
  }
  if (!Array.isArray(bytes)) {
    target.set(bytes, at);
    return at + bytes.length;
  }
  for (let i = 0; i < bytes.length; i++) at = copy(bytes[i], target, at);
  return at;
}

export function join(bytes: Bytes): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(sizeOf(bytes));
  copy(bytes, joined, 0);
  return joined;
}

/** LEB128. A set bit 6 in the last byte would make a signed number negative, so that form is avoided. */
export function number(value: number, bytes: number[] = []): number[] {
  for (; value >= 0x40; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
  return bytes;
}

export function constant(value: number): number[] {
  return number(value, [0x41]);
}

export function sized(bytes: Bytes): Bytes {
  return [number(sizeOf(bytes)), bytes];
}

export function name(text: string): Bytes {
  return sized(Buffer.from(text));
}

export function vector(items: Bytes[]): Bytes {
  return [number(items.length), items];
}

export function section(id: number, content: Bytes): Bytes {
  return [id, sized(content)];
}
