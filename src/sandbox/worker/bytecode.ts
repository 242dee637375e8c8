import { EngineInstance, type SyntaxFailure } from '../wasm/instance.ts';
import { type Host, Port } from '../wasm/port.ts';
import type { Batch, Reply } from '../protocol.ts';

/** QuickJS keeps every module that it compiles. The memory is restored after this much source. */
const RESTORE_AFTER_CHARACTERS = 64_000;

/** The scripts that this worker knows. Each is compiled when a job first needs it. */
export class BytecodeStore {
  readonly #engine: WebAssembly.Module;
  readonly #port: Port;
  readonly #scripts = new Map<string, string | Uint8Array | SyntaxFailure>();
  readonly #wanted = new Set<string>();
  readonly #post: (reply: Reply) => void;
  #instance?: EngineInstance;
  #characters = 0;

  constructor(engine: WebAssembly.Module, host: Host, post: (reply: Reply) => void) {
    this.#post = post;
    this.#engine = engine;
    this.#port = new Port(host);
  }

  update({ scripts, wanted, forget }: Batch): void {
    for (const hash of wanted) this.#wanted.add(hash);
    for (const hash of forget) this.#scripts.delete(hash);
    for (const [hash, code] of scripts) this.#scripts.set(hash, code);
  }

  bytecodeOf(hash: string): Uint8Array | SyntaxFailure {
    const known = this.#scripts.get(hash)!;
    if (typeof known !== 'string') return known;
    const instance = this.#instance ?? new EngineInstance(this.#engine, this.#port);
    // An exception leaves an instance in the middle of a call, so it is kept only after a return.
    this.#instance = undefined;
    const compiled = instance.compile(hash, known);
    this.#instance = instance;
    this.#scripts.set(hash, compiled);
    if (this.#wanted.delete(hash) && compiled instanceof Uint8Array)
      this.#post({ kind: 'bytecode', hash, bytecode: compiled });
    this.#characters += known.length;
    if (this.#characters > RESTORE_AFTER_CHARACTERS) {
      this.#port.restore();
      this.#characters = 0;
    }
    return compiled;
  }
}
