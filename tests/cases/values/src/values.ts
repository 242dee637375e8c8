'use hira';

const cyclic: Record<string, unknown> = {};
cyclic.self = cyclic;
const one = { n: 1 };

export const outputs = {
  odd: [undefined, NaN, -0, Infinity, -Infinity, 2n ** 70n],
  text: '</script>\u2028\ud800 `${x}` é',
  date: new Date(86_400_000),
  pattern: /a\/b/giu,
  map: new Map([[1, new Set(['x'])]]),
  bytes: new Uint16Array([1, 65535]),
  proto: JSON.parse('{"__proto__":{"a":1}}'),
  shared: [one, one],
  cyclic,
};
