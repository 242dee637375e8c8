import { type Diagnostic, diagnostic, diagnosticsOf } from '../diagnostics/diagnostic.ts';
import type { PathKey } from '../files/paths.ts';
import { buildTimeExports, isScript } from '../parse/directive.ts';
import { findDynamicUses } from '../parse/dynamic-uses.ts';
import {
  exported,
  type HiraModule,
  isValue,
  type Scope,
  type SourceFile,
  pathThrough,
} from '../parse/model.ts';
import { placeIn } from '../parse/place.ts';
import { addRef, type ImportUse, noReach } from '../parse/reach.ts';
import { describeFile } from '../parse/source-file.ts';
import { parseSyntax } from '../parse/syntax.ts';
import { retry } from '../project/stale.ts';
import type { Sources } from '../split/sources.ts';
import { distinctBy } from '../split/distinct-by.ts';

type Found = { module: HiraModule; name: string } | undefined;
type Use = { found: NonNullable<Found>; at: number };

const MAX_HOPS = 100;

function inScope(sources: Sources, file: SourceFile, scope: Scope, path: string[], hops: number): Found {
  const [name, ...rest] = path;
  const [item = scope.parent ? undefined : sources.starFor(file, name)] = exported(scope, name).filter(
    isValue,
  );
  if (!item) return undefined;
  if (item.kind === 'star') return inImport(sources, file, { item, path }, hops + 1);
  if (scope.module && buildTimeExports(scope.module).includes(name)) return { module: scope.module, name };
  if (item.block) return inScope(sources, file, item.block, rest, hops);
  if (!item.origin) return undefined;
  return inImport(sources, file, { item, path: pathThrough(item.origin, rest) }, hops + 1);
}

function inImport(sources: Sources, importer: SourceFile, { item, path }: ImportUse, hops: number): Found {
  const target = path.length > 0 && hops < MAX_HOPS && sources.resolve(importer.key, item.origin!.specifier);
  if (typeof target !== 'string') return undefined;
  const file = sources.get(target);
  return inScope(sources, file, file.top, path, hops);
}

function mayBeBuildTime({ path }: { path: string[] }): boolean {
  return path.some((name) => buildTimeExports({ isComponent: true }).includes(name));
}

function dynamicUsesIn(sources: Sources, { key, text, top }: SourceFile): Use[] {
  if (!top.items.some(({ uses }) => uses.dynamicImports.length > 0)) return [];
  const uses = findDynamicUses(parseSyntax(key, text).program)
    .filter(mayBeBuildTime)
    .flatMap(({ specifier, path, at }) => {
      const target = sources.resolve(key, specifier);
      const file = typeof target === 'string' ? sources.get(target) : undefined;
      const found = file && inScope(sources, file, file.top, path, 0);
      return found ? [{ found, at }] : [];
    });
  // A name that is taken and then read counts once.
  return distinctBy(uses, ({ found }) => `${found.module.key} ${found.name}`);
}

function usesIn(sources: Sources, file: SourceFile): Use[] {
  return [...staticUsesIn(sources, file), ...dynamicUsesIn(sources, file)];
}

function staticUsesIn(sources: Sources, file: SourceFile): Use[] {
  return file.items.flatMap((item) => {
    // A re-export does not count as a use.
    if (item.kind === 'list') return [];
    return item.uses.refs.flatMap((ref) => {
      const reach = noReach();
      addRef(item.scope, ref, reach);
      return reach.imports
        .filter(mayBeBuildTime)
        .flatMap((use) => inImport(sources, file, use, 0) ?? [])
        .map((found) => ({ found, at: ref.start }));
    });
  });
}

/** Finds the build-time exports of other files that `code`, the bundler's JavaScript for a file, uses. */
export async function findBuildTimeUses(sources: Sources, key: PathKey, code: string): Promise<Diagnostic[]> {
  try {
    const uses = await retry(() => usesIn(sources, describeFile(key, code, true)));
    // The file on disk gives the right lines, but it also holds build-time code, where such uses are fine.
    const source = uses.length > 0 && isScript(key) ? sources.get(key) : undefined;
    const written = source ? await retry(() => usesIn(sources, source)) : [];
    return uses.map(({ found: { module, name }, at }) => {
      const twin = written.findLast(({ found }) => found.module.key === module.key && found.name === name);
      const place = twin ? placeIn(source!, twin.at) : placeIn({ key, text: code }, at);
      return name === 'outputs'
        ? diagnostic('HIRA_COMPONENT_OUTPUTS', { name: module.name }, place)
        : diagnostic('HIRA_BUILD_TIME_USE', { name: `${module.name}.${name}` }, place);
    });
  } catch (error) {
    // What hira cannot read here is application code, and the bundler's to judge.
    diagnosticsOf(error);
    return [];
  }
}
