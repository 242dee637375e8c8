import { join } from 'node:path';
import type { ChunkingContext } from 'rolldown';

/** What each kind of build loads for certain. A file costs Node about as much as 15 KB of code. */
const PATHS: Record<string, string[]> = {
  core: ['plugin/vite.ts', 'plugin/rollup.ts'],
  sandbox: ['src/sandbox/sandbox.ts'],
  compiler: ['src/compile.ts'],
  worker: ['src/sandbox/worker/main.ts'],
};

/** Names a module's chunk by the first path that needs it, and by whether the worker needs it too. */
export function chunkNamer(root: string): (id: string, context: ChunkingContext) => string | null {
  let needs: [name: string, ids: Set<string>][] | undefined;
  return (id, context) => {
    needs ??= Object.entries(PATHS).map(([name, entries]) => {
      const ids = new Set(entries.map((entry) => join(root, entry).replaceAll('\\', '/')));
      for (const known of ids)
        for (const next of context.getModuleInfo(known)?.importedIds ?? []) ids.add(next);
      return [name, ids];
    });
    const [first, ...others] = needs.filter(([, ids]) => ids.has(id)).map(([name]) => name);
    // The worker loads Babel only for a module that writes code.
    if (id.includes('@babel/parser')) return 'babel';
    if (!first || first === 'worker' || context.getModuleInfo(id)?.isEntry) return null;
    return others.includes('worker') ? `${first}-and-worker` : first;
  };
}
