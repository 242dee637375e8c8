import type { Plugin, ResolvedConfig } from 'vite';
import type { Options } from '../src/config/options.ts';
import { Project } from '../src/project/project.ts';
import { buildHooks } from './hooks.ts';

export type { Options };

/** The hira plugin for Vite. Its options override those in `hira.json`. */
export default function hira(options: Options = {}): Plugin {
  let config: ResolvedConfig;
  const environmentOf = (context: object): { name: string; config: ResolvedConfig } =>
    (context as { environment: never }).environment;
  const hooks = buildHooks({
    root: () => config.root,
    async open(fromBundler) {
      const { loadEnv } = await import('vite');
      const { root, mode, envDir, base, resolve } = config;
      const env = (): Record<string, string> => loadEnv(mode, envDir, '');
      return Project.open(root, options, { ...fromBundler, aliases: resolve.alias, base, env });
    },
    target: (context) => environmentOf(context).name,
    wantsMap: (context) => Boolean(environmentOf(context).config.build.sourcemap),
  });
  return {
    ...(hooks as object),
    name: 'hira',
    enforce: 'pre',
    api: { options },
    configResolved(resolved) {
      config = resolved;
    },
  };
}
