import { posix } from 'node:path';
import type * as t from '@babel/types';
import { fail } from '../diagnostics/diagnostic.ts';
import type { Marked, Outline } from './items.ts';
import { exported, type HiraModule, isValue, type Item, type SourceFile } from './model.ts';
import { asFunction, type FunctionNode, keyName, unwrap } from './nodes.ts';
import { readParams } from './params.ts';
import { placeIn } from './place.ts';
import { readRequests } from './requests.ts';

/** A file's module is named by its base name, or by its folder for `index`. */
function nameOfFile(path: string): string {
  const name = path.slice(path.lastIndexOf('/') + 1).replace(/(?<=.)\.[^.]*$/s, '');
  return name === 'index' ? posix.basename(posix.parse(path).dir) || name : name;
}

function member({ scope }: Marked, name: string): Item | undefined {
  return exported(scope, name).find(isValue);
}

/** The function that a `config` item declares. */
export function functionOf(node: t.Node): FunctionNode | undefined {
  return asFunction(node.type === 'VariableDeclarator' ? node.init : node);
}

function writtenKeys(node: t.Node): string[] {
  const value = node.type === 'VariableDeclarator' && node.init ? unwrap(node.init) : node;
  if (value.type !== 'ObjectExpression') return [];
  const keys = value.properties.map(
    (part) => part.type === 'ObjectProperty' && keyName(part.key, part.computed),
  );
  return keys.filter((key) => typeof key === 'string');
}

/** What the rewriter needs of a module. It is all that compiled code can still tell. */
export function identifyModule(file: SourceFile, marked: Marked): HiraModule {
  const { scope, id, directive, laterDirectives } = marked;
  const name = id?.name ?? nameOfFile(file.key);
  scope.module = {
    name,
    key: `${file.key}#${name}`,
    file,
    scope,
    isComponent: member(marked, 'Input') !== undefined,
    directive,
    laterDirectives,
    at: id?.start ?? directive.start,
    params: [],
    requests: {},
    outputKeys: [],
    outputs: member(marked, 'outputs'),
  };
  return scope.module;
}

/** Checks a module's shape, and reads its parameters and requests. */
export function describeModule(file: SourceFile, marked: Marked, { nodes }: Outline): HiraModule {
  const module = identifyModule(file, marked);
  const refuse = (item: Item, name: string, shape: string): never =>
    fail('HIRA_BAD_EXPORT', { name, shape }, placeIn(file, item.start));
  const config = member(marked, 'config');
  const input = member(marked, 'Input');
  const requests = member(marked, 'CAPABILITY_PARAMS');

  if (input && input.shape !== 'class') refuse(input, 'Input', 'a class');
  if (module.outputs && !module.outputs.value) refuse(module.outputs, 'outputs', 'a constant with a value');
  if (!config && !input && !module.outputs)
    fail('HIRA_EMPTY_MODULE', { name: module.name }, placeIn(file, module.at));
  if (config) {
    const node = functionOf(nodes.get(config)!);
    if (!node || node.generator) return refuse(config, 'config', 'a plain or async function');
    module.params = readParams(file, config, node);
  }
  if (module.outputs) module.outputKeys = writtenKeys(nodes.get(module.outputs)!);
  if (requests) {
    module.requests = readRequests(file, nodes.get(requests)!);
    module.requestsAt = requests.start;
  }
  return module;
}
