/** Globals that every module may use as they are. They are frozen, so sharing them is safe. */
export const SHARED_GLOBALS: ReadonlySet<string> = new Set(
  `undefined NaN Infinity arguments eval isFinite isNaN parseFloat parseInt decodeURI decodeURIComponent encodeURI
  encodeURIComponent escape unescape Object Function Array Number Boolean String Symbol BigInt Date RegExp Promise
  Proxy Reflect JSON Math Map Set WeakMap WeakSet Iterator ArrayBuffer DataView Int8Array Uint8Array
  Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float16Array Float32Array Float64Array
  BigInt64Array BigUint64Array Error AggregateError EvalError RangeError ReferenceError SyntaxError TypeError
  URIError console TextEncoder TextDecoder structuredClone atob btoa queueMicrotask URL URLSearchParams Intl`.split(
    /\s+/,
  ),
);

/** Whether a free name shows that its statement belongs to the browser or to Node. */
export function isHostGlobal(name: string): boolean {
  return !SHARED_GLOBALS.has(name) && name !== 'globalThis';
}
