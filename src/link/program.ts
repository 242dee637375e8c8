import { fail, type HiraError } from '../diagnostics/diagnostic.ts';
import type { PathKey } from '../files/paths.ts';
import { exported, type HiraModule, isValue, type Item, type Scope } from '../parse/model.ts';
import { placeIn } from '../parse/place.ts';
import { addExport, type ImportUse, noReach, type Reach, reachOf } from '../parse/reach.ts';
import type { Failure } from '../sandbox/guest/program.ts';
import { actsOnHost, type Changed, changedElsewhere } from './distant-setup.ts';
import { type FileGraph, type LateImport, lateImportsOf } from './file-graph.ts';
import { importError } from './import-failure.ts';
import type { Sources } from './sources.ts';

/** One file's part in a module's program. */
export interface Part {
  graph: FileGraph;
  kept: Set<Item>;
  isWhole: boolean;
  /** The part that first imported it, and where. */
  importer?: { part: Part; at: number };
  /** The export paths that are already followed. */
  demands: Set<string>;
}

/** All the code that a module's `config`, `Input` and `outputs` reach. The module's own file comes first. */
export interface Gathered {
  parts: Map<PathKey, Part>;
  /** The other modules whose outputs it reads. */
  reads: Map<string, HiraModule>;
}

/** The files through which a part was imported. */
export function importChain(part: Part): string {
  const { key } = part.graph.file;
  return part.importer ? `${importChain(part.importer.part)} → ${key}` : key;
}

export interface Context {
  sources: Sources;
  graphOf(key: PathKey): FileGraph;
  jsxRuntimeOf(graph: FileGraph): string;
}

export function gather(context: Context, module: HiraModule): Gathered {
  return new Gatherer(context).gather(module);
}

class Gatherer {
  readonly #context: Context;
  readonly #gathered: Gathered = { parts: new Map(), reads: new Map() };
  readonly #tasks: (() => void)[] = [];
  readonly #lateTasks: (() => void)[] = [];
  /** Behind `require` and `import()`, a missing file is an error only if the code gets there. */
  #isLate = false;

  constructor(context: Context) {
    this.#context = context;
  }

  gather(module: HiraModule): Gathered {
    const part = this.#enter(module.file.key);
    for (const name of ['config', 'Input', 'outputs']) {
      for (const item of exported(module.scope, name).filter(isValue)) this.#keep(part, item);
    }
    this.#drain();
    while (this.#keepDistantSetups()) this.#drain();
    this.#gathered.reads.delete(module.key);
    return this.#gathered;
  }

  /** Queues and not recursion: a library's import chains can be thousands long. */
  #drain(): void {
    this.#isLate = false;
    while (this.#tasks.length > 0 || this.#lateTasks.length > 0) {
      this.#isLate ||= this.#tasks.length === 0;
      for (const task of (this.#tasks.length > 0 ? this.#tasks : this.#lateTasks).splice(0)) task();
    }
  }

  /** Keeps the statements that change what is kept of another file. Says whether there were any. */
  #keepDistantSetups(): boolean {
    const { parts } = this.#gathered;
    const { sources } = this.#context;
    const isKept = ({ key, item }: Changed): boolean =>
      parts.has(key) && (!item || parts.get(key)!.kept.has(item));
    for (const part of parts.size > 1 ? parts.values() : []) {
      const { graph, kept, isWhole } = part;
      const { key } = graph.file;
      for (const item of isWhole ? [] : graph.actingElsewhere) {
        if (kept.has(item)) continue;
        const changed = sources.world.inputs.memo(`changes ${key} ${item.start}`, () =>
          changedElsewhere(sources, sources.get(key), item),
        );
        if (changed.some(isKept)) this.#keepUnlessOnHost(part, item);
      }
    }
    return this.#tasks.length > 0;
  }

  #enter(key: PathKey, importer?: Part['importer']): Part {
    const known = this.#gathered.parts.get(key);
    if (known) return known;
    const graph = this.#context.graphOf(key);
    const isWhole = this.#context.sources.isTakenWhole(graph.file);
    const part: Part = {
      graph,
      kept: isWhole ? graph.whole.items : new Set(),
      isWhole,
      importer,
      demands: new Set(),
    };
    this.#gathered.parts.set(key, part);
    this.#tasks.push(() => {
      if (!isWhole) return graph.onImport.forEach((item) => this.#keepUnlessOnHost(part, item));
      const { origins, imports, late, jsx } = graph.whole;
      for (const { origin } of origins) this.#open(part, origin!.specifier, origin!.at);
      for (const use of imports) this.#followImport(part, use);
      for (const one of late) this.#followLate(part, one, 0);
      if (jsx) this.#followJsx(part, jsx);
    });
    return part;
  }

  #keep(part: Part, item: Item): void {
    if (part.kept.has(item)) return;
    part.kept.add(item);
    this.#tasks.push(() => {
      if (item.scope.item) this.#keep(part, item.scope.item);
      if (item.origin) this.#open(part, item.origin.specifier, item.origin.at);
      this.#follow(part, reachOf(item));
      for (const { statement, movable, isSure } of part.graph.setupsOf(item)) {
        if (movable || isSure || item.origin) this.#keep(part, statement);
        else this.#keepUnlessOnHost(part, statement);
      }
      for (const one of lateImportsOf(item)) this.#followLate(part, one, item.start);
      if (item.uses.hasJsx) this.#followJsx(part, item);
    });
  }

  #keepUnlessOnHost(part: Part, item: Item): void {
    if (!actsOnHost(this.#context.sources, part.graph.file, item)) this.#keep(part, item);
  }

  #follow(part: Part, { items, imports, outputs, blocks }: Reach): void {
    for (const item of items) this.#keep(part, item);
    for (const use of imports) this.#followImport(part, use);
    for (const module of outputs) this.#gathered.reads.set(module.key, module);
    for (const block of blocks) this.#followExports(part, block);
  }

  #followExports(part: Part, scope: Scope, path?: string[]): void {
    const reach = noReach();
    for (const one of path ? [path] : [...scope.exports.keys()].map((name) => [name]))
      addExport(scope, one, reach);
    this.#follow(part, reach);
  }

  #followImport(part: Part, { item, path }: ImportUse): void {
    const { specifier, name, at } = item.origin!;
    const target = this.#open(part, specifier, at);
    if (!target) return;
    const { file } = target.graph;
    const isMissing =
      name !== '*' &&
      file.format === 'esm' &&
      !file.top.exports.has(name) &&
      !this.#context.sources.starFor(file, name);
    if (isMissing && !this.#isLate)
      fail('HIRA_MISSING_EXPORT', { name, file: file.key }, placeIn(part.graph.file, item.start));
    this.#demand(target, path);
  }

  #demand(part: Part, path: string[]): void {
    const demand = path.join('\0');
    if (part.demands.has(demand)) return;
    part.demands.add(demand);
    this.#tasks.push(() => {
      const { file } = part.graph;
      const isOwn = file.top.exports.has(path[0]);
      if (isOwn || path.length === 0) this.#followExports(part, file.top, isOwn ? path : undefined);
      const stars =
        path.length === 0 ? file.stars : isOwn ? [] : [this.#context.sources.starFor(file, path[0])];
      for (const item of stars) {
        if (!item || item.typeOnly) continue;
        this.#keep(part, item);
        this.#followImport(part, { item, path });
      }
    });
  }

  #followLate(part: Part, { specifier, mode }: LateImport, at: number): void {
    this.#lateTasks.push(() => {
      const target = this.#context.sources.resolve(part.graph.file.key, specifier, mode);
      if (typeof target === 'string') this.#demand(this.#enter(target, { part, at }), []);
    });
  }

  #followJsx(part: Part, item: Item): void {
    const runtime = this.#open(part, this.#context.jsxRuntimeOf(part.graph), item.start);
    if (runtime) this.#demand(runtime, []);
  }

  #open(part: Part, specifier: string, at: number): Part | undefined {
    const target = this.#context.sources.resolve(part.graph.file.key, specifier);
    if (typeof target === 'string') return this.#enter(target, { part, at });
    if (this.#isLate) return undefined;
    throw this.#explain(target, part, at);
  }

  /** Points at the last import on the way that the user can edit. */
  #explain(failure: Failure, part: Part, at: number): HiraError {
    let place = { part, at };
    const { world } = this.#context.sources;
    while (place.part.importer && world.owner(place.part.graph.file.key).kind === 'installed')
      place = place.part.importer;
    return importError(failure, importChain(part), placeIn(place.part.graph.file, place.at));
  }
}
