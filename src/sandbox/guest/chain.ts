import { encode } from '../../values/codec.ts';
import { callHost } from './bridge.ts';
import { abort, abortWith } from './failure.ts';
import { seedRandom } from './globals/random.ts';
import { type Definition, Loader } from './loader.ts';
import { overlay, type Producer, readOutputs } from './outputs.ts';
import type { Program, Provided } from './program.ts';

interface Step extends Producer {
  index: number;
  provided?: Provided;
  input?: unknown;
}

/** What the generated entrypoint calls. Module code never gets hold of it. */
class Chain {
  readonly #definitions: Map<string, Definition>;
  readonly #steps: Step[] = [];
  /** The step whose `config` is running: only its handles work. */
  #open?: Step;
  #rejected = false;
  /** The module to name if something throws. */
  #blamed = '';

  constructor(definitions: Map<string, Definition>) {
    this.#definitions = definitions;
  }

  /** Declares the next step. `parent` is the step that configures it. */
  step(program: Program, parent?: Step): Step {
    const index = this.#steps.length;
    const step: Step = { index, program, parent, children: [], overrides: new Map(), copies: new Map() };
    parent?.children.push(step);
    this.#steps.push(step);
    return step;
  }

  /** Calls a step's `config`. A parameter is a capability's type, or the step whose `Input` it is. */
  async config(step: Step, params: (string | Step)[]): Promise<void> {
    if (this.#rejected) return;
    callHost('step', step.index);
    seedRandom(`${this.#steps[0].program.id} ${step.index}`);
    if (!step.provided) await this.#load(step);
    const args: unknown[] = [];
    for (const param of params) {
      if (typeof param !== 'string' && !param.provided) await this.#load(param);
      args.push(typeof param === 'string' ? this.#handle(step, param) : param.input);
    }
    this.#blamed = step.program.id;
    const { config } = step.provided!;
    this.#open = step;
    await config?.(...args);
    this.#open = undefined;
  }

  /** Evaluates a step's `outputs`, once the components that it configures have run. */
  async outputs(step: Step): Promise<void> {
    if (this.#rejected) return;
    this.#blamed = step.program.id;
    const { outputs } = step.provided!;
    step.final = { value: overlay(step, outputs ? (await outputs())[0] : undefined) };
  }

  async run(entrypoint: (chain: Chain) => Promise<void>): Promise<void> {
    try {
      await entrypoint(this);
      callHost('done', encode(this.#steps[0].final?.value, 'outputs'));
    } catch (thrown) {
      abortWith(thrown, this.#blamed);
    }
  }

  async #load(step: Step): Promise<void> {
    this.#blamed = step.program.id;
    const read = (key: string): unknown => readOutputs(step, String(key));
    step.provided = await new Loader(this.#definitions, step.program.units, read).load();
    if (step.provided.Input) step.input = new step.provided.Input();
  }

  #handle(step: Step, type: string): object {
    const handle: Record<string, unknown> = {};
    const check = (): void => {
      if (this.#open !== step)
        abort({ code: 'HIRA_STALE_HANDLE', params: { module: step.program.id, type } });
    };
    for (const method of callHost('methods', type) as string[]) {
      handle[method] = (...args: unknown[]): unknown => {
        check();
        if (method === 'compilerError') this.#rejected = true;
        return callHost('call', step.index, type, method, args);
      };
    }
    if (type === 'L0Core') {
      // Outputs stay in the guest until the run ends, which keeps references between them.
      handle.setOutput = (key: unknown, value: unknown): void => {
        check();
        const name = String(key);
        // A stack is dear, and only needed if the key turns out to be undeclared.
        const stack = step.program.declares.includes(name) ? undefined : new Error().stack;
        step.overrides.set(name, { value, stack });
      };
    }
    return Object.freeze(handle);
  }
}

/** Defines the global `hira`, through which scripts hand in their units and the entrypoint starts a run. */
export function installRuntime(): void {
  const definitions = new Map<string, Definition>();
  let running = false;
  const refuse = (): never => {
    throw new TypeError('Module code cannot call the hira runtime');
  };
  const runtime = {
    define(hash: string, format: string, body: unknown): void {
      if (running || definitions.has(hash)) refuse();
      definitions.set(hash, { format, body } as Definition);
    },
    run(entrypoint: (chain: Chain) => Promise<void>): Promise<void> {
      if (running) refuse();
      running = true;
      return new Chain(definitions).run(entrypoint);
    },
  };
  Object.defineProperty(globalThis, 'hira', { value: runtime });
}
