import { fail } from '../diagnostics/diagnostic.ts';
import { paramTags, parseJsdocType, signatureTypes, typeTag } from './jsdoc.ts';
import type { Item, Param, SourceFile } from './model.ts';
import { annotationOf, type FunctionNode, typeNameOf } from './nodes.ts';
import { commentOf, placeIn } from './place.ts';

/** The parameters of `config`, with the type names that say what each one gets. */
export function readParams(file: SourceFile, item: Item, config: FunctionNode): Param[] {
  const tags = paramTags(commentOf(file, item));
  return config.params.map((node, index) => {
    const at = node.start!;
    const target = node.type === 'AssignmentPattern' ? node.left : node;
    const name = target.type === 'Identifier' ? target.name : `parameter ${index + 1}`;
    const annotation = annotationOf(node);
    const tag = target.type === 'Identifier' ? tags.find((found) => found.name === name) : tags[index];
    const before = file.text.slice(index > 0 ? config.params[index - 1].end! : config.start!, at);
    const written = annotation
      ? file.text.slice(annotation.start!, annotation.end!)
      : (typeTag(before) ?? tag?.type ?? signatureTypes(commentOf(file, item))[index]);
    if (written === undefined) fail('HIRA_PARAM_UNTYPED', { name }, placeIn(file, at));
    const type = annotation ? typeNameOf(annotation) : parseJsdocType(written);
    if (!type) fail('HIRA_PARAM_UNKNOWN', { name, type: written }, placeIn(file, at));
    return { name, at, type };
  });
}
