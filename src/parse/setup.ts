import { isBuiltin } from 'node:module';
import {
  belongsToApplication,
  calledThrough,
  callsOf,
  changedBy,
  changedByCalling,
  isPlainChange,
  needsHost,
  NOT_CODE,
} from './changes.ts';
import { isValue, type Item, type Setup, type SourceFile } from './model.ts';
import { lookUp, outputsOwner, reachOf } from './reach.ts';
import { CHANGES_ARGUMENT } from './verbs.ts';

// A statement such as `table.set('a', 1)` or `marked.use(footnotes)` declares nothing, yet it is part of
// what `table` or `marked` is. Such set-up goes wherever its target goes.

/** `import 'dayjs/locale/de'` sets up what was imported from `dayjs`. */
function setupByImport(file: SourceFile, statement: Item): Setup | undefined {
  const { specifier } = statement.origin!;
  if (NOT_CODE.test(specifier) || specifier.startsWith('.')) return undefined;
  const targets = file.top.items.filter(
    ({ kind, origin }) => kind === 'import' && specifier.startsWith(`${origin!.specifier}/`),
  );
  return { statement, targets: new Set(targets), movable: true };
}

/** Whether a statement has an effect beyond its targets, which the application may count on. */
function doesMore(statement: Item, called: Item[], targets: Set<Item>): boolean {
  // Other files of the application may read what the project's own file exports.
  if ([...targets].some(({ origin }) => origin?.specifier.startsWith('.'))) return true;
  const handsOut = statement.uses.refs.some((ref) => {
    const [binding] = lookUp(statement.scope, ref.name);
    if (!binding) return ref.name === 'console' || ref.name === 'globalThis' || needsHost(ref);
    const acts = ref.head === ref.name || (statement.kind === 'declaration' && ref.access === 'call');
    return acts && binding.origin && !targets.has(binding) && !CHANGES_ARGUMENT.test(ref.method ?? ref.name);
  });
  return (
    handsOut ||
    called.some((item) => {
      const { imports, globals } = reachOf(item);
      return imports.some((use) => !targets.has(use.item)) || globals.some(({ name }) => name === 'console');
    })
  );
}

function setupBy(statement: Item): Setup | undefined {
  const { refs, callsBack } = statement.uses;
  // In a declaration, only a plain change counts: `const html = md.render(text)` merely uses `md`.
  const mayGuess = statement.kind === 'statement';
  const ownRefs = mayGuess || callsBack ? refs : refs.filter(({ deferred }) => !deferred);
  const called = calledThrough(statement, callsOf(statement));
  const targets = new Set([
    ...ownRefs.flatMap((ref) => changedBy(statement, ref, mayGuess)),
    ...changedByCalling(called, mayGuess),
  ]);
  targets.delete(statement);
  if (targets.size === 0) return undefined;
  // A plain change of the file's own data is never left out: an error is better than a different answer.
  const isSure = refs.some(
    (ref) =>
      !ref.deferred && isPlainChange(ref) && changedBy(statement, ref, false).some(({ origin }) => !origin),
  );
  if (!isSure && belongsToApplication(statement)) return undefined;
  return { statement, targets, isSure, movable: !doesMore(statement, called, targets) };
}

/** `setDefaultOptions(…)` also sets up the other names that come from its library. */
function neighboursOf(file: SourceFile, { targets }: Setup): Item[] {
  const specifiers = [...targets]
    .flatMap(({ origin }) => origin?.specifier ?? [])
    .filter((one) => !one.startsWith('.'));
  if (specifiers.length === 0) return [];
  return file.top.items.filter(
    (item) =>
      item.kind === 'import' &&
      isValue(item) &&
      !targets.has(item) &&
      specifiers.includes(item.origin!.specifier),
  );
}

/** Whether an item can do something by merely being there. */
export function runsAtOnce(item: Item): boolean {
  const { kind, shape } = item;
  return (
    kind === 'statement' || (kind === 'declaration' && (!shape || shape === 'class') && !outputsOwner(item))
  );
}

/** The set-up statements of a file, by the item that they change. */
export function setupsOf(file: SourceFile): Map<Item, Setup[]> {
  return (file.setups ??= findSetups(file));
}

function findSetups(file: SourceFile): Map<Item, Setup[]> {
  const byTarget = new Map<Item, Setup[]>();
  const add = (target: Item, setup: Setup): unknown =>
    byTarget.set(target, [...(byTarget.get(target) ?? []), setup]);
  file.items.forEach((item) => {
    const setup =
      item.kind === 'load' ? setupByImport(file, item) : runsAtOnce(item) ? setupBy(item) : undefined;
    if (!setup) return;
    for (const target of setup.targets) add(target, setup);
    for (const neighbour of neighboursOf(file, setup)) add(neighbour, { ...setup, movable: false });
  });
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
