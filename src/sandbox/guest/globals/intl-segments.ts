export type Boundary = [index: number, isWordLike: boolean | null];

/** What `Intl.Segmenter#segment` returns. It has no prototype of its own, which modules would share. */
export function segmentsOf(input: string, boundaries: Boundary[]): object {
  const at = (i: number) => {
    const [index, isWordLike] = boundaries[i];
    const data = { segment: input.slice(index, boundaries[i + 1]?.[0]), index, input };
    return isWordLike === null ? data : { ...data, isWordLike };
  };
  return {
    containing(position: number) {
      const unit = Math.trunc(position) || 0;
      if (unit < 0 || unit >= input.length) return undefined;
      return at(boundaries.findLastIndex(([index]) => index <= unit));
    },
    *[Symbol.iterator]() {
      for (let i = 0; i < boundaries.length; i++) yield at(i);
    },
  };
}
