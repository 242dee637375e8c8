import type * as t from '@babel/types';
import { fail } from '../diagnostics/diagnostic.ts';
import { paramTags, parseJsdocType, signatureTypes, typeTag } from './jsdoc.ts';
import type { Item, Param, SourceFile } from './model.ts';
import { annotationOf, type FunctionNode, typeNameOf } from './nodes.ts';
import { commentOf, placeIn } from './place.ts';

function nameOf(param: t.Node): string | undefined {
  const target = param.type === 'AssignmentPattern' ? param.left : param;
  return target.type === 'Identifier' ? target.name : undefined;
}

/** The type that JSDoc gives to a parameter, as it is written. */
function documentedType(
  file: SourceFile,
  item: Item,
  config: FunctionNode,
  index: number,
): string | undefined {
  const { params } = config;
  const comment = commentOf(file, item);
  const tags = paramTags(comment);
  const name = nameOf(params[index]);
  const tag = name === undefined ? tags[index] : tags.find((found) => found.name === name);
  const before = file.text.slice(index > 0 ? params[index - 1].end! : config.start!, params[index].start!);
  return typeTag(before) ?? tag?.type ?? signatureTypes(comment)[index];
}

/** The parameters of `config`, with the type names that say what each one gets. */
export function readParams(file: SourceFile, item: Item, config: FunctionNode): Param[] {
  return config.params.map((node, index) => {
    const at = node.start!;
    const name = nameOf(node) ?? `parameter ${index + 1}`;
    const annotation = annotationOf(node);
    const written = annotation
      ? file.text.slice(annotation.start!, annotation.end!)
      : documentedType(file, item, config, index);
    if (written === undefined) fail('HIRA_PARAM_UNTYPED', { name }, placeIn(file, at));
    const type = annotation ? typeNameOf(annotation) : parseJsdocType(written);
    if (!type) fail('HIRA_PARAM_UNKNOWN', { name, type: written }, placeIn(file, at));
    return { name, at, type };
  });
}
