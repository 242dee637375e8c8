import { crc32, deflateRawSync } from 'node:zlib';

/** 1 January 1980, the first day that the format has. */
const DATE = 0x21;
const DEFLATED = 8;
const VERSION = 20;
const MADE_ON_UNIX = 3 << 8;
/** Lambda runs as another user, who must be able to read the file. */
const READABLE_FILE = 0o100644 * 0x10000;

function words(size: 2 | 4, ...values: number[]): Buffer {
  const bytes = Buffer.alloc(size * values.length);
  values.forEach((value, index) => bytes.writeUIntLE(value, index * size, size));
  return bytes;
}

/** A zip archive of one file with an ASCII name. */
export function zip(name: string, text: string): Buffer {
  const content = Buffer.from(text);
  const packed = deflateRawSync(content);
  const facts = [
    words(2, VERSION, 0, DEFLATED, 0, DATE),
    words(4, crc32(content), packed.length, content.length),
    words(2, name.length, 0),
  ];
  const file = Buffer.concat([words(4, 0x04034b50), ...facts, Buffer.from(name), packed]);
  const directory = Buffer.concat([
    words(4, 0x02014b50),
    words(2, MADE_ON_UNIX | VERSION),
    ...facts,
    words(2, 0, 0, 0),
    words(4, READABLE_FILE, 0),
    Buffer.from(name),
  ]);
  const end = [
    words(4, 0x06054b50),
    words(2, 0, 0, 1, 1),
    words(4, directory.length, file.length),
    words(2, 0),
  ];
  return Buffer.concat([file, directory, ...end]);
}
