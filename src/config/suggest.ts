import { distance } from 'fastest-levenshtein';

/** The known word that a mistyped one most likely stands for, if any is near. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_]/g, '');
  const typed = plain(word.slice(0, 300));
  const ranked = known
    .map((candidate) => ({ candidate, edits: distance(typed, plain(candidate)) }))
    .sort((a, b) => a.edits - b.edits);
  const isNear = ({ edits }: (typeof ranked)[0]): boolean => edits <= Math.max(2, typed.length / 3);
  const startsAlike = ({ candidate }: (typeof ranked)[0]): boolean =>
    typed.length >= 4 && plain(candidate).startsWith(typed.slice(0, 4));
  return (ranked.find(isNear) ?? ranked.find(startsAlike))?.candidate;
}

/** A suggestion if there is one, and otherwise all the choices. */
export function advise(word: string, known: readonly string[], noun: string): string {
  const near = nearest(word, known);
  return near ? `Did you mean "${near}"?` : `The ${noun} are: ${known.join(', ')}.`;
}
