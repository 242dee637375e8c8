import { readFile } from 'node:fs/promises';
import type { DepOptimizationOptions, DevEnvironment, Rollup } from 'vite';
import { fromKey, isInstalled, isUnder } from '../../src/files/paths.ts';
import { DIRECTIVE, isScript, SCRIPT_FILE } from '../../src/parse/directive.ts';
import { fileToCompile, splitId } from '../ids.ts';
import { loadWide } from '../wide.ts';
import { within } from './patience.ts';
import type { Session } from './session.ts';

/** Every package import of the application waits for the scan. */
const PATIENCE_MS = 3000;
/** As CommonJS it has whatever name is imported from it. */
const NOTHING = 'module.exports = {};';
/** Starts the specifier of a file that the dev server must serve, and the pre-bundler leave alone. */
const SERVED = '/@fs/';

/**
 * What Vite's dependency scanner and pre-bundler get for a file. The scanner sees the rewritten code, with the
 * written imports and without those of the sandbox. A package's file is left to the dev server.
 */
async function contentsFor(session: Session | undefined, path: string): Promise<string | undefined> {
  if (!session || !isScript(path) || path.startsWith('\0')) return undefined;
  const wide = session.project && loadWide(session.project, path);
  const code = wide ?? (await readFile(path, 'utf8').catch(() => ''));
  if (!code.includes(DIRECTIVE)) return wide;
  const rewritten = session.use(async (project) => {
    const file = fileToCompile(project, path, code);
    if (!file) return code;
    if (!isInstalled(file)) return (await project.rewrite(await project.latest(file))).code;
    const url = JSON.stringify(SERVED + fromKey(project.config.root, file).replace(/^\//, ''));
    const hasDefault = /\bexport\s+default\b|\bas\s+default\b/.test(code);
    return `export * from ${url};${hasDefault ? ` export { default } from ${url};` : ''}`;
  });
  // The dev server reports the failure when the page asks for the file.
  return (
    (await within(
      PATIENCE_MS,
      rewritten.catch(() => NOTHING),
    )) ?? NOTHING
  );
}

/**
 * Vite pre-bundles nothing that an installed file imports, so the CommonJS dependencies of a package with
 * modules would reach the browser as they are. Only the imports that are left after the rewrite come here.
 */
export async function prebundle(
  context: Rollup.PluginContext,
  specifier: string,
  importer: string,
  options: object,
): Promise<Rollup.PartialResolvedId | null> {
  const optimizer = (context.environment as DevEnvironment).depsOptimizer;
  if (!optimizer || optimizer.options.noDiscovery || (options as { scan?: boolean }).scan) return null;
  const found = await context.resolve(specifier, importer, options);
  const path = found && splitId(found.id).path;
  const isExcluded = optimizer.options.exclude?.some((name) => isUnder(name, specifier));
  if (
    !path ||
    isExcluded ||
    !isInstalled(path) ||
    !/\.[cm]?js$/.test(path) ||
    optimizer.isOptimizedDepFile(path)
  )
    return found;
  const user = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(importer)![1];
  if (isUnder(user, specifier)) return found;
  return { id: optimizer.getOptimizedDepId(optimizer.registerMissingImport(`${user} > ${specifier}`, path)) };
}

interface EsbuildPluginBuild {
  onResolve(options: { filter: RegExp }, callback: (args: { path: string }) => unknown): void;
  onLoad(options: { filter: RegExp; namespace: string }, callback: (args: { path: string }) => unknown): void;
}

/** The scanner calls no `transform` hook of a Vite plugin, so it gets a plugin of its own bundler. */
export function optimizerOptions(
  hasRolldown: boolean,
  session: () => Session | undefined,
): DepOptimizationOptions {
  const name = 'hira';
  const isServed = new RegExp(`^${SERVED}`);
  if (hasRolldown) {
    const resolveId = {
      filter: { id: isServed },
      handler: (id: string) => ({ id, external: 'absolute' as const }),
    };
    const load = { filter: { id: SCRIPT_FILE }, handler: (id: string) => contentsFor(session(), id) };
    return { rolldownOptions: { plugins: [{ name, resolveId, load }] } };
  }
  const setup = (build: EsbuildPluginBuild): void => {
    build.onResolve({ filter: isServed }, ({ path }) => ({ path, external: true }));
    build.onLoad({ filter: SCRIPT_FILE, namespace: 'file' }, async ({ path }) => {
      const contents = await contentsFor(session(), path);
      return contents === undefined ? undefined : { contents, loader: /[jt]sx?$/.exec(path)![0] };
    });
  };
  return { esbuildOptions: { plugins: [{ name, setup }] } } as DepOptimizationOptions;
}
