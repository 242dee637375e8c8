import { describe, isPlainObject } from './arguments.ts';

const MAX_DEPTH = 200;

/**
 * Copies a value that JSON holds exactly, leaving out properties that are `undefined`. Shared references
 * can make a small value print as a huge one, so the copy stops at about `maxBytes`.
 */
export function copyJson(value: unknown, maxBytes: number, refuse: (actual: string) => never): unknown {
  const trail: (string | number)[] = [];
  const parents = new Set<unknown>();
  let bytes = 0;
  const stop = (what: string): never => {
    const steps = trail
      .slice(0, 12)
      .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key.slice(0, 60)}`));
    return refuse(`${what} at object${steps.join('')}`);
  };
  const copyAt = (key: string | number, item: unknown): unknown => {
    trail.push(key);
    // Each entry is printed on a line of its own, indented by its depth.
    bytes +=
      2 * trail.length +
      2 +
      (typeof key === 'string' ? key.length : 0) +
      (typeof item === 'string' ? item.length : 1);
    if (bytes > maxBytes) refuse('more than "limits.outputMb" allows');
    const result = copy(item);
    trail.pop();
    return result;
  };
  const copy = (item: unknown): unknown => {
    if (item === null || typeof item === 'string' || typeof item === 'boolean') return item;
    if (typeof item === 'number' && Number.isFinite(item)) return item === 0 ? 0 : item;
    if (!Array.isArray(item) && !isPlainObject(item)) return stop(describe(item));
    if (parents.has(item)) stop('a cycle');
    if (parents.size === MAX_DEPTH) stop(`more than ${MAX_DEPTH} levels`);
    parents.add(item);
    const result = Array.isArray(item)
      ? Array.from(item.keys(), (index) => copyAt(index, item[index]))
      : Object.fromEntries(
          Object.entries(item).flatMap(([key, inner]) =>
            inner === undefined ? [] : [[key, copyAt(key, inner)]],
          ),
        );
    parents.delete(item);
    return result;
  };
  return copy(value);
}
