import type { Plugin, PluginContext } from 'rollup';
import { HiraError } from '../src/diagnostics/diagnostic.ts';
import { DIRECTIVE } from '../src/parse/directive.ts';
import type { Project, ProjectOptions } from '../src/project/project.ts';
import { Build } from './build.ts';
import { fileToCompile, splitId } from './ids.ts';
import { toBundlerError } from './report.ts';

/** What differs between bundlers. */
export interface Adapter {
  root(): string;
  open(fromBundler: ProjectOptions): Promise<Project>;
  /** The name of the build that a hook belongs to, such as `client` or `ssr`. */
  target(context: PluginContext): string;
  wantsMap(context: PluginContext): boolean;
}

/** The hooks of a build, which Rollup, Rolldown and Vite share. */
export function buildHooks(adapter: Adapter): Omit<Plugin, 'name'> {
  const builds = new Map<string, Build>();
  const buildOf = (context: PluginContext): Build => builds.get(adapter.target(context))!;

  async function reporting<T>(context: PluginContext, work: () => T | Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof HiraError) context.error(toBundlerError(adapter.root(), error.diagnostics));
      throw error;
    }
  }

  return {
    buildStart: {
      // A TypeScript plugin reads the generated files in its own `buildStart`.
      order: 'pre',
      sequential: true,
      handler() {
        return reporting(this, async () => {
          const project = await adapter.open({
            onSlow: (id) => this.info(`${id} is still running`),
            resolve: async (specifier, importer) => {
              const found = await this.resolve(specifier, importer);
              return found && !found.external && !found.id.startsWith('\0')
                ? splitId(found.id).path
                : undefined;
            },
          });
          const build = new Build(project, adapter.target(this));
          builds.set(adapter.target(this), build);
          try {
            await build.start(this);
          } catch (error) {
            await project.close();
            throw error;
          }
        });
      },
    },

    transform: {
      order: 'pre',
      filter: { code: DIRECTIVE },
      handler(code, id) {
        return reporting(this, async () => {
          const build = buildOf(this);
          const file = fileToCompile(build.project, id, code);
          if (!file) return null;
          const rewritten = await build.transform(this, id, file, code);
          return { code: rewritten.code, map: adapter.wantsMap(this) ? rewritten.map(id) : { mappings: '' } };
        });
      },
    },

    buildEnd(failure) {
      return reporting(this, async () => {
        const build = buildOf(this);
        if (!build) return;
        try {
          if (!failure) return await build.end(this);
          await build.undo();
          // Rollup stops at a missing export, without saying why it is missing.
          if ((failure as { code?: string }).code !== 'MISSING_EXPORT') return;
          const misuse = await build.findMisuse(this);
          if (misuse.length === 0) return;
          const better = toBundlerError(adapter.root(), misuse);
          Object.assign(failure, better, { message: better.message, stack: '' });
        } catch (error) {
          await build.undo();
          throw error;
        } finally {
          await build.project.close();
        }
      });
    },

    renderError() {
      return buildOf(this)?.undo();
    },

    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        return reporting(this, () => buildOf(this).emitAssets(this, bundle));
      },
    },
  };
}
