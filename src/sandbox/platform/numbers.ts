import { list, primitive } from './arguments.ts';

export function hypot(args: unknown): number {
  return Math.hypot(...list(args, 10_000).map((arg) => Number(primitive(arg))));
}

export function inBase(value: unknown, base: unknown): string {
  return Number(primitive(value)).toString(Number(primitive(base)));
}
