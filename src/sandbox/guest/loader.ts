import { explained } from './failure.ts';
import {
  brand,
  copyExports,
  createNamespace,
  defineGetters,
  exposeCommonJs,
  nameDefault,
  settle,
  sortExports,
} from './namespace.ts';
import type { Getters } from './namespace.ts';
import { type Bag, createGlobal, createScope } from './own-global.ts';
import type { Provided, Units } from './program.ts';

/** An ES module is a generator: it declares its imports and exports, yields, then runs its body. */
type ModuleBody = (link: Bag) => Generator | AsyncGenerator;
type CommonJsBody = (this: unknown, link: Bag, exports: unknown, module: unknown, require: unknown) => void;

export type Definition = { format: 'esm'; body: ModuleBody } | { format: 'cjs'; body: CommonJsBody };

interface Instance {
  index: number;
  definition: Definition;
  namespace: Bag;
  /** A CommonJS unit's namespace for importers that follow Node's rules. */
  nodeNamespace?: Bag;
  module?: { exports: unknown };
  paused?: Generator | AsyncGenerator;
  imports: Instance[];
  stars: Bag[];
  constants?: Getters;
  started: boolean;
  /** Set while top-level await holds the unit up. */
  pending?: Promise<void>;
  failure?: { thrown: unknown };
}

/**
 * Loads the units of one step. Nothing here is shared with another step, so a module cannot reach its
 * neighbour through a library or a global.
 */
export class Loader {
  readonly #definitions: Map<string, Definition>;
  readonly #units: Units;
  readonly #readOutputs: (key: string) => unknown;
  readonly #instances: Instance[] = [];
  #provided: Provided = {};
  #global?: Bag;
  #scope?: Bag;

  constructor(definitions: Map<string, Definition>, units: Units, readOutputs: (key: string) => unknown) {
    this.#definitions = definitions;
    this.#units = units;
    this.#readOutputs = readOutputs;
  }

  async load(): Promise<Provided> {
    await this.#evaluate(this.#instantiate(0));
    return this.#provided;
  }

  #instantiate(index: number): Instance {
    if (this.#instances[index]) return this.#instances[index];
    const definition = this.#definitions.get(this.#units[index][0])!;
    const unit: Instance = {
      index,
      definition,
      namespace: createNamespace(),
      imports: [],
      stars: [],
      started: false,
    };
    this.#instances[index] = unit;
    if (definition.format === 'cjs') {
      unit.nodeNamespace = createNamespace();
    } else {
      const { body } = definition;
      unit.paused = body(this.#linkOf(unit));
      // An async generator would hide what its imports throw in this promise, but static imports never throw.
      void unit.paused.next();
      for (const star of unit.stars) copyExports(unit.namespace, star);
    }
    return unit;
  }

  #evaluate(unit: Instance): Promise<void> | undefined {
    if (unit.failure) throw unit.failure.thrown;
    if (unit.started) return unit.pending;
    unit.started = true;
    try {
      const waits = unit.imports.map((imported) => this.#evaluate(imported)).filter(Boolean);
      const pending =
        waits.length > 0 ? Promise.all(waits).then(() => this.#execute(unit)) : this.#execute(unit);
      unit.pending = pending?.then(() => void (unit.pending = undefined));
      return unit.pending;
    } catch (thrown) {
      unit.failure = { thrown };
      throw thrown;
    }
  }

  #execute(unit: Instance): Promise<void> | undefined {
    if (unit.definition.format === 'cjs') {
      const module = (unit.module = { exports: {} });
      unit.definition.body.call(module.exports, this.#linkOf(unit), module.exports, module, dynamicRequire);
      exposeCommonJs(unit.namespace, module.exports, false);
      exposeCommonJs(unit.nodeNamespace!, module.exports, true);
      return undefined;
    }
    // CommonJS units have their names only now.
    for (const star of unit.stars) copyExports(unit.namespace, star);
    if (unit.constants) sortExports(unit.namespace);
    const finish = (): void => unit.constants && settle(unit.namespace, unit.constants);
    const step = unit.paused!.next();
    return step instanceof Promise ? step.then(finish) : void finish();
  }

  #follow(from: Instance, slot: number): Instance {
    const target = this.#units[from.index][1][slot];
    if (typeof target === 'number') return this.#instantiate(target);
    const error = Object.assign(new Error(`Cannot find module '${target.params.specifier}'`), {
      code: 'MODULE_NOT_FOUND',
    });
    throw explained(error, target);
  }

  #require(unit: Instance): unknown {
    if (this.#evaluate(unit)) throw new Error('require() cannot load a module that uses top-level await');
    if (unit.module) return unit.module.exports;
    if (!('__esModule' in unit.namespace))
      Object.defineProperty(unit.namespace, '__esModule', { value: true });
    return unit.namespace;
  }

  /** The `$hira` that the linker's code calls. Module code can reach it too, so it holds no authority. */
  #linkOf(unit: Instance): Bag {
    const view = (target: Instance, asNode: boolean): Bag =>
      (asNode && target.nodeNamespace) || target.namespace;
    const global = (): Bag => (this.#global ??= createGlobal());
    const scope = (): Bag => (this.#scope ??= createScope(global()));
    return {
      import: (slot: number, asNode: boolean): Bag => {
        const target = this.#follow(unit, slot);
        unit.imports.push(target);
        return view(target, asNode);
      },
      load: async (slot: unknown, asNode: boolean): Promise<Bag> => {
        await undefined;
        const target = this.#follow(unit, slot as number);
        await this.#evaluate(target);
        return view(target, asNode);
      },
      loadUnknown: async (specifier: unknown): Promise<never> => dynamicRequire(specifier),
      require: (slot: number): unknown => this.#require(this.#follow(unit, slot)),
      export: (constants: Getters, live: Getters): void => {
        unit.constants = constants;
        defineGetters(unit.namespace, constants);
        defineGetters(unit.namespace, live);
      },
      exportAll: (namespace: Bag): void => void unit.stars.push(namespace),
      provide: (provided: Provided): void => {
        if (unit.index === 0) this.#provided = provided;
      },
      outputs: this.#readOutputs,
      members: defineGetters,
      brand,
      nameDefault,
      get global(): Bag {
        return global();
      },
      get scope(): Bag {
        return scope();
      },
    };
  }
}

function dynamicRequire(specifier: unknown): never {
  throw new Error(
    `Cannot load "${String(specifier)}": the sandbox only has imports that are written as a string`,
  );
}

// Every unit is handed these, so they must not carry anything from one module to another.
for (const shared of [dynamicRequire, defineGetters, brand, nameDefault]) {
  Object.freeze(shared.prototype);
  Object.freeze(shared);
}
