import createPlugin, { type Plugin } from 'extism';
import type { EngineExports } from '../wasm/instance.ts';
import { ENGINE_NAME, HOST_NAME } from '../wasm/layout.ts';
import { type Host, Port } from '../wasm/port.ts';

type Exports = Pick<EngineExports, 'memory' | 'finish' | 'send-stack'>;

/** Runs the exports of Javy modules with Extism, each from the engine's snapshot. */
export class Runner {
  readonly #engine: WebAssembly.Module;
  readonly #port: Port;
  #linked?: { main: WebAssembly.Module; plugin: Plugin; exports: Exports };

  constructor(engine: WebAssembly.Module, host: Host) {
    this.#engine = engine;
    this.#port = new Port(host);
  }

  /** Makes ready for one call of an export of `main`. */
  async reset(main: WebAssembly.Module): Promise<void> {
    if (this.#linked?.main === main) return this.#port.restore();
    const { ask, take, send, calculate, reserve } = this.#port.functions;
    const plugin = await createPlugin(
      {
        wasm: [
          { name: ENGINE_NAME, module: this.#engine },
          { name: 'main', module: main },
        ],
      },
      {
        functions: {
          [HOST_NAME]: {
            ask: (_, start: number, length: number) => ask(start, length),
            take: (_, start: number) => take(start),
            send: (_, start: number, length: number) => send(start, length),
            calculate: (_, index: number, a: number, b: number) => calculate(index, a, b),
            reserve: (_, end: number) => reserve(end),
          },
        },
      },
    );
    const exports = (await plugin.getInstance()).exports as unknown as Exports;
    this.#port.attach(exports.memory);
    this.#linked = { main, plugin, exports };
  }

  /** After an exception, the caller must `abandon` the instance. */
  async call(name: string): Promise<void> {
    const { plugin, exports } = this.#linked!;
    try {
      await plugin.call(name);
    } catch (error) {
      // Javy aborts when a script throws. The prelude has seen the exception, and can still report it.
      if (error instanceof WebAssembly.RuntimeError && error.message === 'unreachable') exports.finish();
      throw error;
    }
  }

  /**
   * Returns the stack at which a call was cut short, and drops the instance: the stack pointer is not in
   * the memory, so only a new one has it back at the start.
   */
  abandon(): string | undefined {
    try {
      return this.stack();
    } catch {
      // A trap can leave a frame half made.
      return undefined;
    } finally {
      this.#linked = undefined;
    }
  }

  /** The guest's stack, during a host function. */
  stack(): string {
    const frames = this.#port.collect(this.#linked!.exports['send-stack']);
    return frames.map((frame) => `    at ${frame.toString()}`).join('\n');
  }
}
