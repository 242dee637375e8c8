import type { Fact, Trace } from '../inputs/inputs.ts';
import type { FileResult } from '../project/result.ts';

// A pack is all results as one JSON text. One file is much faster to read than thousands.

/** A fact as its key and value, or a branch as the indexes of earlier nodes. */
type Node = [string, string] | number[];
type Stored = Omit<FileResult, 'trace'> & { trace: number };

class TraceTable {
  readonly nodes: Node[] = [];
  readonly #indexes = new Map<Trace[] | string, number>();

  add(trace: Trace): number {
    if (Array.isArray(trace) && trace.length === 1) return this.add(trace[0]);
    const identity = Array.isArray(trace) ? trace : `${trace.value}\0${trace.key}`;
    let index = this.#indexes.get(identity);
    if (index === undefined) {
      const node: Node = Array.isArray(trace)
        ? trace.map((part) => this.add(part))
        : [trace.key, trace.value];
      this.#indexes.set(identity, (index = this.nodes.push(node) - 1));
    }
    return index;
  }
}

/** Packs results in the given order, and leaves out those that would take it past `maxLength`. */
export function pack(results: FileResult[], maxLength: number): string {
  const table = new TraceTable();
  const entries: string[] = [];
  let length = 0;
  for (const result of results) {
    const body = JSON.stringify({ ...result, trace: undefined });
    if (length + body.length > maxLength) continue;
    length += body.length;
    entries.push(`{"trace":${table.add(result.trace)},${body.slice(1)}`);
  }
  return `[${JSON.stringify(table.nodes)},[${entries.join(',\n')}]]`;
}

export function unpack(json: string): FileResult[] {
  const [nodes, stored] = JSON.parse(json) as [Node[], Stored[]];
  const traces: Trace[] = [];
  for (const node of nodes) {
    traces.push(
      typeof node[0] === 'string'
        ? ({ key: node[0], value: node[1] } as Fact)
        : (node as number[]).map((index) => traces[index]),
    );
  }
  return stored.map((entry) => Object.assign(entry, { trace: traces[entry.trace] }));
}
