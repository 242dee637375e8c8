import { digest } from '../files/hash.ts';
import type { Fact, Trace } from '../inputs/inputs.ts';
import type { FileResult } from '../project/result.ts';

// A pack is one line with a checksum, then JSON. One file is much faster to read than thousands.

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
export function pack(results: FileResult[], version: string, maxLength: number): Buffer {
  const table = new TraceTable();
  const entries: string[] = [];
  let length = 0;
  for (const result of results) {
    const body = JSON.stringify({ ...result, trace: undefined });
    if (length + body.length > maxLength) continue;
    length += body.length;
    entries.push(`{"trace":${table.add(result.trace)},${body.slice(1)}`);
  }
  const json = Buffer.from(`[${JSON.stringify(table.nodes)},[${entries.join(',\n')}]]`);
  return Buffer.concat([Buffer.from(`${version} ${digest(json)}\n`), json]);
}

/** The results in a pack. One that is damaged, or from another build of hira, has none. */
export function unpack(bytes: Buffer, version: string): FileResult[] {
  const json = bytes.subarray(bytes.indexOf('\n') + 1);
  if (bytes.toString('latin1', 0, bytes.length - json.length) !== `${version} ${digest(json)}\n`) return [];
  const [nodes, stored] = JSON.parse(json.toString()) as [Node[], Stored[]];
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
