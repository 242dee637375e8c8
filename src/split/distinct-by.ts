/** One entry for each key: the last that has it, in the place of the first. */
export function distinctBy<T>(list: T[], keyOf: (entry: T) => string): T[] {
  return [...new Map(list.map((entry) => [keyOf(entry), entry])).values()];
}
