import { ask } from './ask.ts';
import { define } from './define.ts';

/** QuickJS and V8 round the last digit of these differently, so the host answers wherever that can show. */
export function installNumbers(): void {
  // The engine asks the host about the rest of Math by itself, but folds a longer list pair by pair.
  const { hypot } = Math;
  define(Math, {
    hypot(...args: number[]) {
      const numbers = args.map((arg) => +arg);
      return numbers.length > 2 ? ask('hypot', numbers) : hypot(...numbers);
    },
  });
  Object.defineProperty(Math.hypot, 'length', { value: hypot.length });
  // QuickJS's own leaves a negative number negative at 32 bits and more.
  const { asIntN } = BigInt;
  define(BigInt, {
    asUintN(bits: number, value: bigint) {
      const signed = asIntN(bits, value);
      return signed < 0n ? signed + (1n << BigInt(Math.trunc(bits))) : signed;
    },
  });
  const { toString, valueOf } = Number.prototype;
  define(Number.prototype, {
    toString(base?: number) {
      const value = valueOf.call(this);
      const isExact = base === undefined || base === 10 || Number.isSafeInteger(value);
      return isExact ? toString.call(value, base) : ask('inBase', value, +base);
    },
  });
}
