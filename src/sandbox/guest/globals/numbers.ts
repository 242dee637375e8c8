import { APPROXIMATE } from '../../platform/math-members.ts';
import { ask } from './ask.ts';
import { define } from './define.ts';

/** QuickJS and V8 round the last digit of these differently, so the host answers wherever that can show. */
export function installNumbers(): void {
  for (const name of APPROXIMATE) {
    const { length } = Math[name];
    define(Math, {
      [name](...args: number[]) {
        const numbers = (name === 'hypot' ? args : args.slice(0, length)).map((arg) => +arg);
        return (name === 'pow' && exactPower(numbers[0], numbers[1])) || ask('calculate', name, numbers);
      },
    });
    Object.defineProperty(Math[name], 'length', { value: length });
  }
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

/** Most calls of `pow` need no rounding. Undefined for the others. */
function exactPower(base: number, exponent: number): number | undefined {
  if (!Number.isInteger(base) || !Number.isInteger(exponent)) return undefined;
  const power = base ** exponent;
  return (base === 2 && exponent > -1000) || Number.isSafeInteger(power) ? power : undefined;
}
