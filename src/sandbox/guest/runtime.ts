import { Chain } from './chain.ts';
import type { Definition } from './loader.ts';
import type { Program } from './program.ts';

/** Defines the global `hira`, through which scripts hand in their units and the entrypoint starts a run. */
export function installRuntime(): void {
  const definitions = new Map<string, Definition>();
  const programs = new Map<string, Program>();
  let running = false;
  const refuse = (): never => {
    throw new TypeError('Module code cannot call the hira runtime');
  };
  const define = (name: string, format: string, body: unknown): void => {
    if (running || definitions.has(name)) refuse();
    definitions.set(name, { format, body } as Definition);
  };
  const runtime = {
    define,
    /** Takes a module's own unit. Its program is JSON, which costs less than code to compile. */
    module(body: unknown, json: string): void {
      const program = JSON.parse(json) as Program;
      define(program.key, 'esm', body);
      programs.set(program.key, program);
    },
    run(entrypoint: (chain: Chain) => Promise<void>): Promise<void> {
      if (running) refuse();
      running = true;
      return new Chain(definitions, programs).run(entrypoint);
    },
  };
  Object.defineProperty(globalThis, 'hira', { value: runtime });
}
