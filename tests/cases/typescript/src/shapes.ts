export enum Kind {
  Square = 4,
  Round,
}
abstract class Shape {
  abstract readonly kind: Kind;
}
export class Circle extends Shape {
  override kind = Kind.Round;
  constructor(public readonly radius: number) {
    super();
  }
}
export namespace Units {
  const base = 'm';
  export const name = (prefix?: string) => `${prefix ?? 'c'}${base}`;
}
