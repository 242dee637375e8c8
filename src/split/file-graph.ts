import type { PathKey } from '../files/paths.ts';
import type { Sources } from './sources.ts';
import { isTypeScript } from '../parse/directive.ts';
import type { PackageFacts } from '../project/tracked-inputs.ts';
import { exported, isValue, type Item, type Ref, type Scope, type SourceFile } from '../parse/model.ts';
import { type ImportUse, lookUp, noReach, type Reach, reachOf } from '../parse/reach.ts';
import type { Owner } from '../policy/owner.ts';
import { distinctBy } from './distinct-by.ts';
import type { CodeEdge } from './edge.ts';
import { globalUseOf } from './global-uses.ts';

/** An import that happens only if the code gets there. */
export interface LateImport {
  specifier: string;
  mode: 'import' | 'require';
}

/** Whether an item is `const require = createRequire(import.meta.url)`, with the `createRequire` of Node. */
function makesOwnRequire({ prefix, uses: { refs }, scope, value }: Item): boolean {
  if (prefix !== 'const ' || !value || refs.length !== 2) return false;
  const [callee, url] = refs;
  const origin = lookUp(scope, callee.name)[0]?.origin;
  return (
    /^(?:node:)?module$/.test(origin?.specifier ?? '') &&
    origin!.name === 'createRequire' &&
    callee.bare &&
    callee.start === value.start &&
    url.name === 'import.meta' &&
    url.path.join() === 'url' &&
    // Nothing else stands in the expression.
    value.end - callee.end === '(import.meta.url)'.length
  );
}

/**
 * Whether a reference is a `require('…')` that can be linked before the code runs. Any other makes the run start
 * again. An ES module's call within a function is left to that, as it is often for a large package that is not needed.
 */
export function isWrittenRequire(scope: Scope, { literalCall, name, deferred }: Ref): boolean {
  if (!literalCall) return false;
  const target = lookUp(scope, name).at(0);
  return !target || (!deferred && makesOwnRequire(target));
}

export function lateImportsOf({ uses, scope }: Item): LateImport[] {
  const late: LateImport[] = [];
  uses.dynamicImports.forEach(({ specifier }) => {
    if (specifier !== undefined) late.push({ specifier, mode: 'import' });
  });
  uses.refs.forEach((ref) => {
    if (isWrittenRequire(scope, ref)) late.push({ specifier: ref.literalCall!.value, mode: 'require' });
  });
  return late;
}

/** A file as a whole: a library that 200 modules use is summed up once. */
export interface Whole {
  items: Set<Item>;
  /** One import item for each specifier. */
  origins: Item[];
  imports: ImportUse[];
  late: LateImport[];
  /** The first item that holds JSX. */
  jsx?: Item;
}

/** What has been worked out about one version of one file. */
export class FileGraph {
  readonly file: SourceFile;
  readonly owner: Owner;
  readonly packageFacts: PackageFacts;
  #byStart?: Map<number, Item>;
  #loads?: { all: Item[]; used: Item[] };
  #exportedFunctions?: Item[];
  #globals?: Set<string>;
  #reassigned?: Set<string>;
  #whole?: Whole;

  constructor(file: SourceFile, owner: Owner, packageFacts: PackageFacts) {
    this.file = file;
    this.owner = owner;
    this.packageFacts = packageFacts;
  }

  itemAt(start: number): Item {
    return (this.#byStart ??= new Map(this.file.items.map((item) => [item.start, item]))).get(start)!;
  }

  /**
   * One item of each import or export statement that makes the program load a file. TypeScript drops an import
   * whose names are used only as types, unless `keepsUnused` says that it is set not to.
   */
  loads(keepsUnused: () => boolean): Item[] {
    this.#loads ??= this.#findLoads();
    return this.#loads.all.length > this.#loads.used.length && keepsUnused()
      ? this.#loads.all
      : this.#loads.used;
  }

  #findLoads(): { all: Item[]; used: Item[] } {
    const { key, items } = this.file;
    const first = (list: Item[]): Item[] =>
      list.filter((item, at) => item.statement !== list[at - 1]?.statement);
    const all = items.filter((item) => item.origin && isValue(item) && !item.statement.isApplication);
    if (all.length === 0 || !isTypeScript(key)) return { all: first(all), used: first(all) };
    const names = new Set(
      items.flatMap((item) => (isValue(item) ? item.uses.refs.map(({ name }) => name) : [])),
    );
    return {
      all: first(all),
      used: first(all.filter((item) => item.kind !== 'import' || names.has(item.names[0]))),
    };
  }

  /** The functions that another file can call. */
  get exportedFunctions(): Item[] {
    const { top } = this.file;
    return (this.#exportedFunctions ??= [...top.exports.keys()]
      .filter((name) => !top.module || name !== 'config')
      .flatMap((name) => exported(top, name))
      .filter(({ shape }) => shape === 'function'));
  }

  /** The names on the global object that the file uses. */
  get globals(): Set<string> {
    const edges = (): CodeEdge[] =>
      this.file.items.flatMap((item) => reachOf(item).globals.flatMap(globalUseOf));
    return (this.#globals ??= new Set(edges().flatMap((edge) => ('name' in edge ? edge.name : []))));
  }

  isReassigned({ prefix, names }: Item): boolean {
    if (prefix === 'const ') return false;
    this.#reassigned ??= new Set(
      this.file.items.flatMap(({ uses }) =>
        uses.refs.filter((ref) => ref.bare && ref.access === 'write').map((ref) => ref.name),
      ),
    );
    return names.some((name) => this.#reassigned!.has(name));
  }

  get whole(): Whole {
    if (this.#whole) return this.#whole;
    const items = this.file.items.filter(isValue);
    const reaches: Reach[] = items.map((item) => (item.kind === 'list' ? noReach() : reachOf(item)));
    return (this.#whole = {
      items: new Set(items),
      origins: distinctBy(
        items.filter(({ origin }) => origin),
        ({ origin }) => origin!.specifier,
      ),
      imports: distinctBy(
        reaches.flatMap(({ imports }) => imports),
        ({ item, path }) => `${item.start} ${path.join('.')}`,
      ),
      late: distinctBy(items.flatMap(lateImportsOf), ({ specifier, mode }) => `${mode} ${specifier}`),
      jsx: items.find(({ uses }) => uses.hasJsx),
    });
  }
}

/** The files of a project, as the split asks for them. */
export interface Graphs {
  sources: Sources;
  graphOf(key: PathKey): FileGraph;
  jsxRuntimeOf(graph: FileGraph): string;
}
