import type { L0RuntimeCreator } from 'hira';
import type { Deployment } from '../deploy/deployment.ts';

/**
 * Makes the `deploy` runtime call a method of its one `Deployment`. `args` are source text. The calling
 * component must lie in the folder above this one, where the specifier starts.
 */
export function register(runtimes: L0RuntimeCreator, method: keyof Deployment, ...args: string[]): void {
  const type = runtimes.importName('deploy', './deploy/deployment.ts', 'Deployment');
  runtimes.add('deploy', `const hiraAws = new ${type}(process.argv.slice(2));`, { at: 'first', once: true });
  runtimes.add('deploy', `hiraAws.${method}(${args.join(', ')});`, { once: true });
  runtimes.add('deploy', 'await hiraAws.run();', { at: 'last', once: true });
}
