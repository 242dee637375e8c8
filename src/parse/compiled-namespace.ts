import type * as t from '@babel/types';
import { DIRECTIVE } from './directive.ts';
import { asFunction, keyName } from './nodes.ts';

// A plugin that compiles TypeScript in `load` leaves a block to be rewritten in this form:
//   (function (site) { 'use hira'; site.outputs = …; })(site || (site = {}));

export interface CompiledNamespace {
  id: t.Identifier;
  self: string;
  body: t.BlockStatement;
}

export function asCompiledNamespace(node: t.Node): CompiledNamespace | undefined {
  if (node.type !== 'ExpressionStatement' || node.expression.type !== 'CallExpression') return undefined;
  const wrapper = asFunction(node.expression.callee);
  const [argument] = node.expression.arguments;
  if (wrapper?.body.type !== 'BlockStatement' || wrapper.params[0]?.type !== 'Identifier') return undefined;
  if (argument?.type !== 'LogicalExpression' || argument.left.type !== 'Identifier') return undefined;
  if (!wrapper.body.directives.some(({ value }) => value.value === DIRECTIVE)) return undefined;
  return { id: argument.left, self: wrapper.params[0].name, body: wrapper.body };
}

/** The export that `self.name = value;` makes. */
export function asCompiledExport(
  node: t.Node,
  self: string,
): { name: string; value: t.Expression } | undefined {
  if (node.type !== 'ExpressionStatement' || node.expression.type !== 'AssignmentExpression')
    return undefined;
  const { left, right, operator } = node.expression;
  if (operator !== '=' || left.type !== 'MemberExpression' || keyName(left.object) !== self) return undefined;
  const name = keyName(left.property, left.computed);
  return name === undefined ? undefined : { name, value: right };
}
