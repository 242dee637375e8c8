import { list, oneOf, primitive } from './arguments.ts';
import { APPROXIMATE } from './math-members.ts';

export function calculate(name: unknown, args: unknown): number {
  const numbers = list(args, 10_000).map((arg) => Number(primitive(arg)));
  return Reflect.apply(Math[oneOf(name, APPROXIMATE)], undefined, numbers);
}

export function inBase(value: unknown, base: unknown): string {
  return Number(primitive(value)).toString(Number(primitive(base)));
}
