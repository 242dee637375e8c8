import type { Node } from '@babel/types';

/** Every node under these, themselves included. It keeps its own stack, so deep code cannot overflow it. */
export function* nodesUnder(...roots: (Node | null | undefined)[]): Generator<Node> {
  const waiting: unknown[] = [...roots];
  while (waiting.length > 0) {
    const next = waiting.pop();
    if (Array.isArray(next)) for (const item of next) waiting.push(item);
    else if (typeof next === 'object' && next !== null && 'type' in next) {
      yield next as Node;
      for (const value of Object.values(next)) if (typeof value === 'object') waiting.push(value);
    }
  }
}

/** An expression without the type syntax around it, which is gone before a bundler looks. */
export function withoutTypes(node: Node): Node {
  let inner = node;
  while (inner.type.startsWith('TS') && 'expression' in inner) inner = inner.expression as Node;
  return inner;
}
