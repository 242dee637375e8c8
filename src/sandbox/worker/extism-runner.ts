import createPlugin, { type Plugin } from 'extism';
import { LARGE_HEAP_BYTES } from '../heap-lock.ts';
import type { EngineExports } from '../wasm/instance.ts';
import { ENGINE_NAME, HOST_NAME, STACK_BYTES } from '../wasm/layout.ts';
import { type Host, Port } from '../wasm/port.ts';

type Exports = Pick<EngineExports, 'memory' | 'compare' | 'finish' | 'send-stack'>;

interface LinkedPlugin {
  main: WebAssembly.Module;
  plugin: Plugin;
  exports: Exports;
}

/** Runs the exports of Javy modules with Extism. */
export class ExtismRunner {
  readonly #engine: WebAssembly.Module;
  readonly #port: Port;
  #linked?: LinkedPlugin;
  /** The engine's instance. Each Javy module is linked to it, until a call is cut short. */
  #instance?: WebAssembly.Instance;

  constructor(engine: WebAssembly.Module, host: Host) {
    this.#engine = engine;
    this.#port = new Port(host);
  }

  isLinkedTo(main: WebAssembly.Module): boolean {
    return this.#linked?.main === main;
  }

  async link(main: WebAssembly.Module): Promise<void> {
    // Extism has no option to keep an instance, and each new one costs milliseconds of V8's collector.
    const { instantiate } = WebAssembly;
    const keeping = (module: WebAssembly.Module, imports: WebAssembly.Imports): WebAssembly.Instance =>
      module === this.#engine ? this.#instanceWith(imports) : new WebAssembly.Instance(module, imports);
    Object.assign(WebAssembly, { instantiate: keeping });
    try {
      const plugin = await this.#createPlugin(main);
      this.#linked = { main, plugin, exports: (await plugin.getInstance()).exports as unknown as Exports };
    } finally {
      Object.assign(WebAssembly, { instantiate });
    }
  }

  #instanceWith(imports: WebAssembly.Imports): WebAssembly.Instance {
    if (!this.#instance) {
      this.#instance = new WebAssembly.Instance(this.#engine, imports);
      this.#port.attach(this.#instance.exports as unknown as Exports);
    }
    return this.#instance;
  }

  #createPlugin(main: WebAssembly.Module): Promise<Plugin> {
    const { ask, take, send, calculate, reserve } = this.#port.functions;
    return createPlugin(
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
  }

  /** Puts the memory back to the engine's snapshot, or to what `save` gave. */
  restore(saved?: Uint8Array): void {
    this.#port.restore(saved);
  }

  /** A copy of the memory between two calls, unless it is so large that it needs the heap lock. */
  save(): Uint8Array | undefined {
    return this.#port.heapEnd - STACK_BYTES <= LARGE_HEAP_BYTES ? this.#port.save() : undefined;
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
      this.#linked = this.#instance = undefined;
    }
  }

  /** The guest's stack, during a host function. */
  stack(): string {
    const frames = this.#port.collect(this.#linked!.exports['send-stack']);
    return frames.map((frame) => `    at ${frame.toString()}`).join('\n');
  }
}
