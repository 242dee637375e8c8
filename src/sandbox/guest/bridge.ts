import { CannotCross, decode, encode } from '../../values/codec.ts';
import { natives } from './natives.ts';

/** A path into the message would mean nothing to a module's author, so this starts it at the argument. */
function blameArgument([, , method, args]: unknown[]): void {
  (args as unknown[]).forEach((arg, index) => encode(arg, `(argument ${index + 1} of ${String(method)})`));
}

/** Most messages hold only these, and need none of the codec's checks. */
function isPlain(value: unknown): boolean {
  return typeof value === 'string' || (typeof value === 'number' && value > 0 && value < Infinity);
}

/**
 * Runs one of the host's operations (see host/operations.ts). One that ends the run never returns, and
 * no `catch` or `finally` in the guest sees that.
 * @throws {CannotCross}
 */
export function callHost(operation: string, ...args: unknown[]): unknown {
  let message: string;
  try {
    const parts = [operation, ...args];
    message = args.every(isPlain) ? JSON.stringify(parts) : encode(parts);
  } catch (error) {
    if (error instanceof CannotCross && operation === 'call') blameArgument(args);
    throw error;
  }
  const answer = natives.ask(message);
  return answer === '' ? undefined : decode(answer);
}
