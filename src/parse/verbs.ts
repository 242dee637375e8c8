import type { Ref } from './model.ts';

// What the name of a function or a method tells about a call.

export const CHANGES = /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|set|add|delete|clear)$/;
export const ONLY_READS =
  /^(?:forEach|map|flatMap|filter|find\w*|some|every|reduce\w*|includes|indexOf|join|slice|concat|at|get|has|keys|values|entries|to[A-Z]\w*|test|then)$/;
export const CONFIGURES =
  /^(?:use|extend|mixin|plugin|install|enable|disable|locale|options|config|configure|(?:register|add|set|define|update)(?:[A-Z]\w*)?)$/;
export const CHANGES_ARGUMENT =
  /^(?:assign|freeze|defineProperty|defineProperties|setPrototypeOf|merge|mergeWith|defaultsDeep)$/;
/** It calls its callback before it returns. */
export const ITERATES =
  /^(?:forEach|each|times|map|flatMap|from|filter|some|every|reduce|replace|replaceAll)$/;
/** It returns a part of its object, not a copy. */
export const LENDS = /^(?:find|findLast|get|at)$/;

/** Whether a reference changes the object that it names, as far as its syntax tells. */
export function changesObject({ access, bare, method, head, name, passedTo }: Ref): boolean {
  if (passedTo !== undefined) return CHANGES_ARGUMENT.test(passedTo);
  if (bare || access === 'read') return false;
  return (
    access === 'write' || CHANGES.test(method ?? '') || (head === name && !ONLY_READS.test(method ?? ''))
  );
}
