import { isBuiltin } from 'node:module';
import { isHostGlobal } from './globals.ts';
import { allItems, type Item, type Ref, type SourceFile } from './model.ts';
import { addRef, lookUp, noReach, outputsOwner, reachOf } from './reach.ts';

// A statement such as `table.set('a', 1)` or `marked.use(footnotes)` declares nothing, yet it is part of
// what `table` or `marked` is. Such set-up goes wherever its target goes.

const CHANGES = /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|set|add|delete|clear)$/;
const ONLY_READS =
  /^(?:forEach|map|flatMap|filter|find\w*|some|every|reduce\w*|includes|indexOf|join|slice|concat|at|get|has|keys|values|entries|to[A-Z]\w*|test|then)$/;
const CONFIGURES =
  /^(?:use|extend|mixin|plugin|install|enable|disable|locale|options|config|configure|(?:register|add|set|define|update)(?:[A-Z]\w*)?)$/;
const CHANGES_ARGUMENT = /^(?:assign|freeze|defineProperty|defineProperties|setPrototypeOf)$/;
const NOT_CODE =
  /\?|\.(?:css|s[ac]ss|less|styl|svg|png|jpe?g|gif|webp|avif|woff2?|html|vue|svelte)$|^virtual:/;

export interface Setup {
  statement: Item;
  /** The bindings that it changes. */
  targets: Set<Item>;
  /** Whether it does nothing else, so that the bundle can lose it along with its targets. */
  movable: boolean;
}

function changedBy(item: Item, ref: Ref): Item[] {
  const reach = noReach();
  addRef(item.scope, ref, reach);
  return reach.items.filter((target) => {
    if (target.block || target.shape === 'primitive') return false;
    if (ref.access === 'write' || CHANGES_ARGUMENT.test(ref.passedTo ?? '')) return true;
    if (target.origin) return ref.access === 'call' && CONFIGURES.test(ref.method ?? target.origin.name);
    if (ref.passedTo)
      return !target.shape && lookUp(item.scope, ref.passedTo).some(({ shape }) => shape === 'function');
    return ref.access === 'call' && !ref.bare && !ONLY_READS.test(ref.method ?? '');
  });
}

function closure(start: Item, follows: (item: Item) => boolean): Set<Item> {
  const seen = new Set([start]);
  for (const item of seen) for (const next of reachOf(item).items) if (follows(next)) seen.add(next);
  return seen;
}

/** Whether a statement needs the browser, Node or a module's outputs, and so is the application's. */
export function belongsToApplication(statement: Item): boolean {
  return [...closure(statement, () => true)].some((item) => {
    if (item.origin) return isBuiltin(item.origin.specifier) || NOT_CODE.test(item.origin.specifier);
    const { globals, outputs, imports } = reachOf(item);
    return (
      outputs.length > 0 ||
      globals.some(({ name }) => isHostGlobal(name)) ||
      imports.some(({ path }) => path.includes('outputs'))
    );
  });
}

/** `import 'dayjs/locale/de'` sets up what was imported from `dayjs`. */
function setupByImport(file: SourceFile, statement: Item): Setup | undefined {
  const { specifier } = statement.origin!;
  if (NOT_CODE.test(specifier) || specifier.startsWith('.')) return undefined;
  const targets = file.top.items.filter(
    ({ kind, origin }) => kind === 'import' && specifier.startsWith(`${origin!.specifier}/`),
  );
  return { statement, targets: new Set(targets), movable: true };
}

function setupBy(statement: Item): Setup | undefined {
  const { refs } = statement.uses;
  const isDeclaration = statement.kind === 'declaration';
  const callsOwnFunction = refs.some(
    (ref) =>
      ref.access === 'call' &&
      !ref.deferred &&
      lookUp(statement.scope, ref.name).some(({ shape }) => shape === 'function'),
  );
  const surely = refs.filter(
    (ref) => !ref.deferred && (ref.access === 'write' || CHANGES.test(ref.method ?? '')),
  );
  // In a declaration, only a plain change counts: `const html = md.render(text)` merely uses `md`.
  const plainly = (ref: Ref): boolean =>
    !isDeclaration || ref.access === 'write' || CHANGES.test(ref.method ?? '');
  const ownTargets = (isDeclaration ? surely : refs).flatMap((ref) => changedBy(statement, ref));
  const functions = callsOwnFunction
    ? [...closure(statement, ({ shape }) => shape === 'function')].slice(1)
    : [];
  const targets = new Set([
    ...ownTargets,
    ...functions.flatMap((item) => item.uses.refs.filter(plainly).flatMap((ref) => changedBy(item, ref))),
  ]);
  targets.delete(statement);
  if (targets.size === 0) return undefined;
  // A plain change of the file's own data is never left out: an error is better than a different answer.
  const isSure = surely.some((ref) => changedBy(statement, ref).some((target) => !target.origin));
  if (!isSure && belongsToApplication(statement)) return undefined;
  const doesMore = functions.some((item) => {
    const { imports, globals } = reachOf(item);
    return imports.some((use) => !targets.has(use.item)) || globals.some(({ name }) => name === 'console');
  });
  return { statement, targets, movable: !doesMore };
}

/** The set-up statements of a file, by the item that they change. */
export function findSetups(file: SourceFile): Map<Item, Setup[]> {
  const byTarget = new Map<Item, Setup[]>();
  for (const item of allItems(file)) {
    const runs =
      item.kind === 'statement' || (item.kind === 'declaration' && !item.shape && !outputsOwner(item));
    const setup = item.kind === 'load' ? setupByImport(file, item) : runs ? setupBy(item) : undefined;
    for (const target of setup?.targets ?? [])
      byTarget.set(target, [...(byTarget.get(target) ?? []), setup!]);
  }
  return byTarget;
}

/** The statements that run when the sandbox imports a helper file, whichever export it wants. */
export function statementsOnImport(file: SourceFile): Item[] {
  return file.top.items.filter((item) => {
    if (item.kind === 'load')
      return !item.typeOnly && !NOT_CODE.test(item.origin!.specifier) && !isBuiltin(item.origin!.specifier);
    return item.kind === 'statement' && !belongsToApplication(item);
  });
}
