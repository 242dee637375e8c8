import { askForText } from './bridge.ts';
import { Chain } from './chain.ts';
import { prepareHardening } from './harden.ts';
import type { CommonJsBody, Definition } from './instance.ts';
import { Expander } from './macros/expander.ts';
import type { ExpansionPlan } from './macros/expansion.ts';
import { planPreloads } from './preload.ts';
import type { Program } from './program.ts';
import { runTask } from './task.ts';

type Entrypoint = (chain: Chain) => Promise<void>;

/** Defines the global `hira`, through which scripts hand in their code. Only `start`, `expand`, `task` and `preload` run any. */
export function installRuntime(): void {
  const definitions = new Map<string, Definition>();
  const programs = new Map<string, Program>();
  let entrypoint: Entrypoint | undefined;
  let running = false;
  const refuse = (): never => {
    throw new TypeError('Module code cannot call the hira runtime');
  };
  const define = (name: string, format: string, body: unknown): void => {
    if (running || definitions.has(name)) refuse();
    // Sloppy code can reach its own function through `arguments.callee`, and steps share that function.
    if (format === 'cjs') Object.freeze(Object.freeze(body as () => void).prototype);
    definitions.set(name, { format, body } as Definition);
  };
  // A program is JSON, which costs less than code to compile.
  const addModule = (body: unknown, json: string): Program => {
    const program = JSON.parse(json) as Program;
    define(program.key, 'esm', body);
    programs.set(program.key, program);
    return program;
  };
  const runtime = {
    define,
    /** Defines a JSON file whose text the host has. */
    json(hash: string): void {
      const body: CommonJsBody = (_link, _exports, module) => {
        module.exports = JSON.parse(askForText('json', hash));
      };
      define(hash, 'cjs', body);
    },
    component(body: unknown, json: string): void {
      addModule(body, json);
      harden();
    },
    macro(body: unknown, json: string): void {
      addModule(body, json);
    },
    /** For a job with several macro files, before any of them loads. */
    harden(): void {
      if (running) refuse();
      harden();
    },
    /** Runs a file's macro calls. */
    expand(plan: ExpansionPlan): void {
      if (running) refuse();
      running = true;
      void new Expander(definitions, programs, plan).run();
    },
    /** Runs the one entry module as a task. */
    task(): void {
      if (running) refuse();
      running = true;
      void runTask(definitions, [...programs.values()][0]);
    },
    entrypoint(calls: Entrypoint): void {
      if (entrypoint || running) refuse();
      entrypoint = calls;
    },
    preload(json: string): void {
      if (running) refuse();
      planPreloads(definitions, JSON.parse(json), (isLoading) => (running = isLoading));
    },
    /** Takes the top-level module, and runs the entrypoint for it. */
    start(body: unknown, json: string): void {
      const { key } = addModule(body, json);
      running = true;
      void new Chain(definitions, programs, key).run(entrypoint!);
    },
  };
  Object.defineProperty(globalThis, 'hira', { value: runtime });
  const harden = prepareHardening();
}
