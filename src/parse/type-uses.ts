import type * as t from '@babel/types';
import type { TypeUse } from './model.ts';
import { forEachChild } from './nodes.ts';

function rootOf(name: t.Node): t.Node {
  return name.type === 'TSQualifiedName' ? rootOf(name.left) : name;
}

/** Adds the names that a piece of type syntax refers to, and the type parameters that it declares. */
export function collectTypes(node: t.Node, found: TypeUse[], parameters: string[]): void {
  const named =
    node.type === 'TSTypeReference'
      ? node.typeName
      : node.type === 'TSTypeQuery'
        ? node.exprName
        : node.type === 'TSExpressionWithTypeArguments'
          ? node.expression
          : undefined;
  const root = named && rootOf(named);
  if (root?.type === 'Identifier') found.push({ name: root.name, start: root.start!, end: root.end! });
  if (node.type === 'TSTypeParameter') parameters.push(node.name);
  forEachChild(node, (child) => collectTypes(child, found, parameters));
}
