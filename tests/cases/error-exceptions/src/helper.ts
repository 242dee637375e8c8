interface Unrelated {
  a: string;
}

export function checked(size: number): number {
  if (size > 1) throw new RangeError(`too big: ${size}`);
  return size;
}

export const pick = (from: Record<string, Unrelated>): string => from.missing.a;
