import type * as t from '@babel/types';
import { asFunction, forEachChild, keyName, stringValue } from './nodes.ts';
import { findUses } from './uses.ts';

/** A read of an export of `import('…')`. */
export interface DynamicUse {
  specifier: string;
  path: string[];
  at: number;
}

/** The specifier of `import('…')`, also inside Vite's wrapper. */
function promised(node: t.Node): string | undefined {
  if (node.type === 'ImportExpression') return stringValue(node.source);
  if (node.type !== 'CallExpression' || keyName(node.callee) !== '__vitePreload') return undefined;
  const wrapped = asFunction(node.arguments[0]);
  return wrapped && promised(wrapped.body);
}

/** What `(await import('…')).a.b` reads. */
function awaited(node: t.Node): DynamicUse | undefined {
  if (node.type === 'MemberExpression') {
    const use = awaited(node.object);
    return use && { ...use, path: [...use.path, keyName(node.property, node.computed) ?? ''] };
  }
  const specifier = node.type === 'AwaitExpression' ? promised(node.argument) : undefined;
  return specifier === undefined ? undefined : { specifier, path: [], at: node.start! };
}

/** What `code` reads through the names that `pattern` binds to `use`. */
function through(use: DynamicUse, pattern: t.Node, code: t.Node[]): DynamicUse[] {
  if (pattern.type === 'ObjectPattern') {
    return pattern.properties.flatMap((part) => {
      if (part.type === 'RestElement') return [];
      return through(
        { ...use, path: [...use.path, keyName(part.key, part.computed) ?? ''] },
        part.value,
        code,
      );
    });
  }
  const refs = code.flatMap((node) => findUses(node).refs).filter(({ name }) => name === keyName(pattern));
  return [use, ...refs.map(({ path, start }) => ({ ...use, path: [...use.path, ...path], at: start }))];
}

/** The plainly written reads of dynamically imported files. */
export function findDynamicUses(program: t.Program): DynamicUse[] {
  const uses: DynamicUse[] = [];
  const visit = (node: t.Node, block: t.Node[]): void => {
    const read = awaited(node.type === 'VariableDeclarator' && node.init ? node.init : node);
    if (read) uses.push(...(node.type === 'VariableDeclarator' ? through(read, node.id, block) : [read]));
    if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression') {
      const specifier = keyName(node.callee.property) === 'then' ? promised(node.callee.object) : undefined;
      const callback = asFunction(node.arguments[0]);
      if (specifier !== undefined && callback?.params[0])
        uses.push(...through({ specifier, path: [], at: node.start! }, callback.params[0], [callback.body]));
    }
    const inner = node.type === 'BlockStatement' ? node.body : block;
    forEachChild(node, (child) => visit(child, inner));
  };
  visit(program, program.body);
  return uses;
}
