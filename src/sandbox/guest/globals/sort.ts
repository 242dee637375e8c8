import { define } from './define.ts';

type Compare = (a: unknown, b: unknown) => number;

/**
 * Comparators such as `a.date > b.date ? -1 : 1` never say "equal", so the order of ties depends on how
 * the engine asks. V8 only ever asks whether a later item goes before an earlier one, and so does this.
 */
export function installSort(): void {
  const { sort, toSorted } = Array.prototype as unknown[];
  define(Array.prototype as unknown[], {
    sort(compare?: Compare) {
      if (typeof compare !== 'function' || this == null) return sort.call(this, compare);
      return sortInPlace(Object(this), compare);
    },
    toSorted(compare?: Compare) {
      if (typeof compare !== 'function') return toSorted.call(this, compare);
      return sortInPlace(Array.prototype.toSpliced.call(this, 0, 0), compare);
    },
  });
}

/** Undefined items go last, and holes after them. The comparator sees neither. */
function sortInPlace(list: unknown[], compare: Compare): unknown[] {
  const length = Math.trunc(list.length);
  const items: unknown[] = [];
  let present = 0;
  for (let i = 0; i < length; i++) {
    const item = list[i];
    if (item !== undefined) items.push(item);
    if (item !== undefined || i in list) present++;
  }
  if (items.length > 1) mergeSort(items.slice(), items, 0, items.length, compare);
  for (let i = 0; i < present; i++) list[i] = items[i];
  for (let i = present; i < length; i++) delete list[i];
  return list;
}

/** Sorts a range into `to`. Both arrays start with the same items there. */
function mergeSort(from: unknown[], to: unknown[], start: number, end: number, compare: Compare): void {
  const middle = (start + end) >>> 1;
  if (middle - start > 1) mergeSort(to, from, start, middle, compare);
  if (end - middle > 1) mergeSort(to, from, middle, end, compare);
  let left = start;
  let right = middle;
  let at = start;
  while (left < middle && right < end) {
    to[at++] = compare(from[right], from[left]) < 0 ? from[right++] : from[left++];
  }
  while (left < middle) to[at++] = from[left++];
  while (right < end) to[at++] = from[right++];
}
