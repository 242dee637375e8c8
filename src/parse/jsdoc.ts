import type * as t from '@babel/types';
import type { TypeName } from './model.ts';

/** Reads `a.b` or `import('x').a.b`. */
export function parseJsdocType(text: string): TypeName | undefined {
  const match = /^\s*(?:import\(\s*(['"])(.+?)\1\s*\)\s*\.)?([\p{ID_Continue}$.]+)\s*$/u.exec(text);
  return match ? { specifier: match[2], path: match[3].split('.') } : undefined;
}

/** The `@param` tags of a comment, in order, without those that describe a property of a parameter. */
export function paramTags(comment: string): { name: string; type: string }[] {
  // TypeScript also takes the name in front of the type.
  const tags = comment
    .replace(/(@param\s+)([\p{ID_Continue}$]+)[ \t]+(\{[^{}]*\})/gu, '$1$3 $2')
    .matchAll(/@(?:param|arg|argument)\s*\{((?:[^{}]|\{[^{}]*\})*)\}\s*\[?([\p{ID_Continue}$.]*)/gu);
  return [...tags]
    .map(([, type, name]) => ({ name, type: type.trim() }))
    .filter(({ name }) => !name.includes('.'));
}

/** The type of a `@type` tag, as it may stand in front of a parameter. */
export function typeTag(comment: string): string | undefined {
  return /@type\s*\{([^{}]*)\}/.exec(comment)?.[1].trim();
}

/** The parameter types of `@type {(a: A, b: B) => void}`, in order. */
export function signatureTypes(comment: string): string[] {
  const list = /^\((.*)\)\s*=>/s.exec(typeTag(comment) ?? '')?.[1];
  return list?.split(',').map((param) => param.replace(/^[^:]*:/, '').trim()) ?? [];
}

/** The type of a comment's `@returns` tag. */
export function returnsTag(comment: string): string | undefined {
  return /@returns?\s*\{((?:[^{}]|\{[^{}]*\})*)\}/.exec(comment)?.[1].trim();
}

function addImports(types: Map<string, TypeName>, clause: string, specifier: string): void {
  const namespace = /\*\s*as\s+([^\s,]+)/.exec(clause);
  if (namespace) types.set(namespace[1], { specifier, path: [] });
  const first = /^([^\s,{*]+)/.exec(clause);
  if (first) types.set(first[1], { specifier, path: ['default'] });
  for (const part of /\{([^}]*)\}/.exec(clause)?.[1].split(',') ?? []) {
    const [name, local = name] = part.trim().split(/\s+as\s+/);
    if (name) types.set(local, { specifier, path: [name] });
  }
}

/** The names that `@import` and `@typedef` tags give to types. */
export function jsdocTypes(comments: t.Comment[]): Map<string, TypeName> {
  const types = new Map<string, TypeName>();
  for (const comment of comments) {
    if (comment.type !== 'CommentBlock' || !comment.value.startsWith('*')) continue;
    const text = comment.value.replace(/^[ \t]*\*(?!\s*as\b)/gm, '');
    for (const [, clause, , specifier] of text.matchAll(/@import\s+([^@'"]+?)\s*from\s*(['"])(.+?)\2/g)) {
      addImports(types, clause, specifier);
    }
    for (const [, type, name] of text.matchAll(/@typedef\s*\{([^{}]*)\}\s*([\p{ID_Continue}$]+)/gu)) {
      const parsed = parseJsdocType(type);
      if (parsed) types.set(name, parsed);
    }
  }
  return types;
}
