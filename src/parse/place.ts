import type { Location } from '../diagnostics/diagnostic.ts';
import { locate } from '../diagnostics/locate.ts';
import type { Item, SourceFile } from './model.ts';

export function placeIn({ key, text }: Pick<SourceFile, 'key' | 'text'>, offset: number): Location {
  return locate(key, text, offset);
}

/** The documentation comment in front of an item's statement. */
export function commentOf({ text }: SourceFile, { statement }: Item): string {
  return text.slice(statement.commentStart, statement.start);
}
