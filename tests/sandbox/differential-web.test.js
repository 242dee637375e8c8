import fc from 'fast-check';
import { madeOf, sameAsNode, sample } from './differential.js';

const PIECES = [...'a/?#@:.&=+ \\é%', '..', '%41', '%C3%A9', '%ff', '80', '😀', '\ud800', '[::1]', "'~*"];
const piece = madeOf(PIECES);
const url = fc
  .tuple(fc.constantFrom('https://', 'file://', 'mailto:', '//', ''), piece)
  .map((parts) => parts.join(''));
const PARTS = 'href protocol username password host hostname port pathname search hash'.split(' ');
const chunk = fc.array(
  fc.constantFrom(0x41, 0, 0xef, 0xbb, 0xbf, 0xc3, 0xa9, 0xe0, 0xed, 0xf0, 0x9f, 0x80, 0xff, 0xd8),
  { maxLength: 5 },
);

sameAsNode({
  URL: [
    sample(url, 300),
    (input, attempt) =>
      [undefined, 'https://u:p@example.com:8/a/b?c#d'].map((base) =>
        attempt(() => {
          const url = new URL(input, base);
          return [url.origin, url.host, url.pathname, url.search, url.hash, JSON.stringify(url), `${url}`];
        }),
      ),
  ],
  'setting parts of a URL': [
    sample(fc.tuple(fc.constantFrom(...PARTS), piece), 300),
    ([part, value], attempt) => {
      const url = new URL('https://example.com/a?b=c%20d');
      const params = url.searchParams;
      return [attempt(() => void (url[part] = value)), url[part], url.href, params.size];
    },
  ],
  'the members of URL': () => Object.keys(URL.prototype).sort(),
  'a URL and its params': () => {
    const url = new URL('https://example.com/?b=1&a=%20#h');
    const params = url.searchParams;
    const steps = [
      () => params.append('c', 'x y'),
      () => params.sort(),
      () => (url.pathname = '/p'),
      () => (url.search = '??q=1'),
      () => params.set('q', '~'),
      () => (url.href = 'https://example.org/?z'),
      () => params.delete('z'),
    ];
    return steps.map(
      (step) => (step(), [url.href, [...params], url.searchParams === params, URL.canParse('a')]),
    );
  },
  URLSearchParams: [
    // Node reads text that mixes non-ASCII letters with bad escapes in its own way.
    sample(
      fc.tuple(
        piece.filter((text) => !/%/.test(text) || !/[^ -~]/.test(text)),
        piece,
      ),
      300,
    ),
    ([query, text]) => {
      const params = new URLSearchParams(query);
      const before = [...params];
      params.append(text, text);
      params.append('a', 1);
      params.set('a', text);
      params.sort();
      return [
        before,
        `${params}`,
        params.getAll(text),
        params.get('z'),
        params.has('a', text),
        [...params.keys()],
      ];
    },
  ],
  'making URLSearchParams': (_, attempt) =>
    [
      undefined,
      { a: 1, b: [2, 3] },
      [['a', 'b']],
      new Map([[1, 2]]),
      new URLSearchParams('a=b'),
      [['a']],
      ['ab'],
      5,
    ].map((init) => attempt(() => `${new URLSearchParams(init)}`)),
  TextEncoder: [
    sample(fc.tuple(piece, fc.nat(8)), 200),
    ([text, size]) => {
      const target = new Uint8Array(size);
      return [[...new TextEncoder().encode(text)], new TextEncoder().encodeInto(text, target), [...target]];
    },
  ],
  TextDecoder: [
    sample(
      fc.tuple(
        fc.constantFrom('utf-8', 'UTF8', 'utf-16le', 'latin2', 'sjis'),
        chunk,
        chunk,
        fc.boolean(),
        fc.boolean(),
      ),
      600,
    ),
    ([label, first, second, fatal, ignoreBOM], attempt) => {
      const decoder = new TextDecoder(label, { fatal, ignoreBOM });
      const [a, b] = [first, second].map((bytes) => new Uint8Array(bytes));
      return [
        decoder.encoding,
        attempt(() => new TextDecoder(label, { fatal, ignoreBOM }).decode(a.buffer)),
        attempt(() => [
          decoder.decode(a, { stream: true }),
          decoder.decode(b, { stream: true }),
          decoder.decode(),
        ]),
      ];
    },
  ],
  'a byte order mark': () =>
    [false, true].map((ignoreBOM) =>
      new TextDecoder('utf-8', { ignoreBOM }).decode(new TextEncoder().encode('\ufeff\ufeffa')),
    ),
  'atob and btoa': [
    sample(madeOf([...'QUJ/+= \né-', '€', '=='], 8), 500),
    (text, attempt) => [attempt(() => atob(text)), attempt(() => btoa(text))],
  ],
  structuredClone: () => {
    const bytes = new Uint8Array([1, 2, 3]);
    const point = new (class Point {
      x = 1;
    })();
    const source = {
      point,
      list: [point, new Date(1), /a/g, -0, 1n],
      map: new Map([[point, new Set([point])]]),
    };
    source.self = source;
    const error = structuredClone(Object.assign(new RangeError('m', { cause: point }), { extra: 1 }));
    const [whole, view] = structuredClone([bytes, new DataView(bytes.buffer, 1)]);
    const moved = structuredClone(bytes, { transfer: [bytes.buffer] });
    return [
      structuredClone(source),
      [error instanceof RangeError, error.message, error.cause, error.extra],
      [
        whole.buffer === view.buffer,
        view.getUint8(0),
        bytes.length,
        [...moved],
        typeof structuredClone(Object(1)),
      ],
      Object.keys(structuredClone(JSON.parse('{"__proto__":1}'))),
    ];
  },
  queueMicrotask: async () => {
    const order = [];
    void Promise.resolve().then(() => order.push(1));
    queueMicrotask(() => order.push(2));
    await order.push(0);
    return [...order];
  },
  'bad arguments': (_, attempt) =>
    [
      ...[() => {}, Symbol(), new WeakMap(), Promise.resolve(), [].values()].map(
        (value) => () => structuredClone([value]),
      ),
      () => new TextDecoder('klingon'),
      () => new TextDecoder().decode('text'),
      () => new URL(),
      () => new URLSearchParams().append('a'),
      () => queueMicrotask(1),
    ].map(attempt),
});
