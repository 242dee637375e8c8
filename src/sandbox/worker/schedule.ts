import type { Run } from '../host/run.ts';
import type { Order } from '../protocol.ts';
import { encodeJavyModule } from '../wasm/javy-module.ts';

/** An order whose scripts are compiled. */
export interface Ready {
  order: Order;
  run: Run;
  bytecode: Uint8Array[];
}

/** A run as two exports of a Javy module. Runs that have the same code but for their own share the first. */
export interface Turn {
  ticket: number;
  run: Run;
  definitions: string;
  start: string;
}

/** Joins a batch in one Javy module. Turns with the same definitions follow each other. */
export function schedule(ready: Ready[]): { main: WebAssembly.Module; turns: Turn[] } {
  const exports: [string, Uint8Array[]][] = [];
  const groups = new Map<string, Turn[]>();
  ready.forEach(({ order: { ticket, hashes, job }, run, bytecode }) => {
    // Definitions count towards the memory limit, and are only checked against that of the first run.
    const key = `${job.limits.memoryMb} ${hashes.slice(0, -1).join()}`;
    let group = groups.get(key);
    if (!group) groups.set(key, (group = []));
    const turn = {
      ticket,
      run,
      definitions: group[0]?.definitions ?? `define-${ticket}`,
      start: `start-${ticket}`,
    };
    if (group.push(turn) === 1) exports.push([turn.definitions, bytecode.slice(0, -1)]);
    exports.push([turn.start, bytecode.slice(-1)]);
  });
  return { main: new WebAssembly.Module(encodeJavyModule(exports)), turns: [...groups.values()].flat() };
}
