import { respond } from '../host/operations.ts';
import type { RunState } from '../host/run.ts';
import type { Read } from '../job.ts';

/** With more messages than this, repeating them for each run would not be worth it. */
const MOST_EXCHANGES = 1000;
const MOST_BYTES = 8 << 20;

/** Asking for one of these again would do something again, or give another answer. */
const UNREPEATABLE = new Set(['command', 'fetch', 'random']);

interface Exchange {
  message: Buffer;
  answer: string;
  /** The guest's stack, if the host looked at it. */
  stack?: string;
}

/**
 * What the guest asked while a job's imports loaded. Its memory depends on nothing but its code and the answers. So
 * another job can start from that memory if, under its own grants, it is given the same answers.
 */
export class Checkpoint {
  /** Set once the imports have loaded, if another run may start from there. */
  memory?: Uint8Array;
  readonly #exchanges: Exchange[] = [];
  #bytes = 0;
  #current?: Exchange;
  #clock?: number;
  /** The reads that the same messages would not note again. */
  #reads: Read[] = [];

  /** How much memory it takes. */
  get bytes(): number {
    return this.#bytes + (this.memory?.length ?? 0);
  }

  /** Whether the imports were told the time, which a later build must not be told again. */
  get holdsTime(): boolean {
    return this.#clock !== undefined;
  }

  /** Answers the first run's message, and notes both. */
  record(run: RunState, message: Buffer): string {
    if (this.#isTooLong) return respond(run, message);
    const exchange: Exchange = (this.#current = { message: Buffer.from(message), answer: '' });
    exchange.answer = respond(run, message);
    this.#bytes += message.length + exchange.answer.length;
    this.#exchanges.push(exchange);
    return exchange.answer;
  }

  /** The guest's stack during the present exchange, which `look` finds only while it is recorded. */
  stack(look: () => string | undefined): string | undefined {
    if (this.memory) return this.#current?.stack;
    const stack = look();
    if (this.#current) this.#current.stack = stack;
    return stack;
  }

  /** Ends the record. `save` copies the memory, unless it is too large. */
  close(run: RunState, save: () => Uint8Array | undefined): void {
    const { reads } = run.result();
    this.#clock = run.clock;
    this.#reads = reads.filter(({ kind }) => kind === 'locale' || kind === 'clock');
    if (!run.failed && !this.#isTooLong && !reads.some(({ kind }) => UNREPEATABLE.has(kind)))
      this.memory = save();
  }

  /** Sends the same messages for another run, and says whether all answers were the same. If not, discard `run`. */
  replay(run: RunState): boolean {
    // A run's clock stands still, at some moment of the build.
    run.clock = this.#clock;
    try {
      for (const read of this.#reads) run.read(read);
      return this.#exchanges.every((exchange) => {
        this.#current = exchange;
        return respond(run, exchange.message) === exchange.answer;
      });
    } catch {
      // The run will get there again, with a stack of its own.
      return false;
    }
  }

  get #isTooLong(): boolean {
    return this.#exchanges.length >= MOST_EXCHANGES || this.#bytes > MOST_BYTES;
  }
}
