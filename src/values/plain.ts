const { getPrototypeOf, getOwnPropertySymbols, hasOwn, keys, values } = Object;

/** Deeper values take the table form, which nothing reads or writes by recursion. */
const MAX_DEPTH = 64;

/** Whether `JSON.stringify` loses nothing of the value, and its text means the same as JavaScript. */
export function isPlainJson(value: unknown): boolean {
  return arePlain([value], new Set(), 0);
}

// Hot in an interpreter, hence one call for each object and none for a primitive.
function arePlain(items: unknown[], seen: Set<object>, depth: number): boolean {
  for (let i = 0, count = items.length; i < count; i++) {
    const item = items[i];
    if (typeof item === 'string' || typeof item === 'boolean' || item === null) continue;
    if (typeof item === 'number') {
      if (item - item !== 0 || (item === 0 && 1 / item < 0)) return false;
      continue;
    }
    if (typeof item !== 'object' || depth === MAX_DEPTH || seen.has(item)) return false;
    seen.add(item);
    if ('toJSON' in item || getOwnPropertySymbols(item).length > 0) return false;
    const prototype = getPrototypeOf(item);
    if (Array.isArray(item)) {
      if (prototype !== Array.prototype || keys(item).length !== item.length) return false;
      if (!arePlain(item, seen, depth + 1)) return false;
    } else {
      if (prototype !== Object.prototype || hasOwn(item, '__proto__')) return false;
      if (!arePlain(values(item), seen, depth + 1)) return false;
    }
  }
  return true;
}
