import type { RunState } from '../host/run.ts';
import type { Order } from '../protocol.ts';
import { encodeJavyModule } from '../wasm/javy-module.ts';

/** An order whose scripts are compiled. */
export interface CompiledOrder {
  order: Order;
  run: RunState;
  bytecode: Uint8Array[];
}

/**
 * A run as two exports of a Javy module. `definitions` hands in the imported code, and is shared by runs with the
 * same imports. `start` holds the top-level module.
 */
export interface ScheduledRun {
  ticket: number;
  run: RunState;
  /** The same for all runs, of any batch, whose `definitions` do the same. */
  key: string;
  definitions: string;
  start: string;
}

/** Joins a batch in one Javy module. Runs with the same definitions follow each other. */
export function schedule(ready: CompiledOrder[]): { main: WebAssembly.Module; runs: ScheduledRun[] } {
  const exports: [string, Uint8Array[]][] = [];
  const groups = new Map<string, ScheduledRun[]>();
  ready.forEach(({ order: { ticket, hashes, job }, run, bytecode }, index) => {
    const shared = job.sharedScripts ?? -1;
    // Definitions count towards the memory limit, and are only checked against that of the first run.
    const key = `${job.limits.memoryMb} ${hashes.slice(0, shared).join()}`;
    let group = groups.get(key);
    if (!group) groups.set(key, (group = []));
    const scheduled = {
      ticket,
      run,
      key,
      definitions: group[0]?.definitions ?? `define-${index}`,
      start: `start-${index}`,
    };
    if (group.push(scheduled) === 1) exports.push([scheduled.definitions, bytecode.slice(0, shared)]);
    exports.push([scheduled.start, bytecode.slice(shared)]);
  });
  return { main: new WebAssembly.Module(encodeJavyModule(exports)), runs: [...groups.values()].flat() };
}
