import { expect, test } from 'vitest';
import { decodeText, isUtf16 } from '../../src/files/text.ts';
import { refusal } from './host.js';

const TEXT = 'Grüße aus Köln 😀\r\n';
const little = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(TEXT), false],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`), false],
  ['UTF-16LE', little(`\ufeff${TEXT}`), true],
  ['UTF-16BE', little(`\ufeff${TEXT}`).swap16(), true],
  ['UTF-16LE without a mark', little(TEXT), true],
  ['UTF-16BE without a mark', little(TEXT).swap16(), true],
])('decodes %s', (_, bytes, wide) => {
  expect(isUtf16(bytes)).toBe(wide);
  expect(decodeText(bytes, 'a.txt')).toBe(TEXT);
});

test.each([
  ['byte 0xE9 on line 2', Buffer.from('a\ncafé au lait', 'latin1')],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0])],
  ['odd number', little('\ufeffab').subarray(0, 5)],
  ['surrogate', little('\ufeff\ud800')],
  ['binary', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex')],
])('names the cause: %s', (cause, bytes) => {
  expect(refusal(() => decodeText(bytes, 'a.txt')).message).toContain(cause);
});
