import { createScanner, findNodeAtLocation, type Node } from 'jsonc-parser';
import { treeOf } from './jsonc.ts';

// jsonc-parser's own `modify` reformats the lines around an edit and moves comments. This only adds characters.

const NEW_FILE = '{\n  "$schema": "./node_modules/hira/hira.schema.json"\n}\n';

interface Style {
  newline: string;
  indent: string;
}

/** Adds a string, given as JSON, to the list at `path`, and makes whatever is missing on the way there. */
export function insertItem(original: string | undefined, path: string[], item: string): string {
  let text = original ?? NEW_FILE;
  const newline = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  if (!treeOf(text)) text += `${/(?:^|[\r\n])$/.test(text) ? '' : newline}{}${newline}`;
  const tree = treeOf(text)!;
  const style = { newline, indent: (tree.children![0] && ownIndent(text, tree.children![0])) ?? '  ' };
  let depth = path.length;
  while (!findNodeAtLocation(tree, path.slice(0, depth))) depth--;
  return append(text, findNodeAtLocation(tree, path.slice(0, depth))!, style, (indent) =>
    render(path.slice(depth), item, style, indent),
  );
}

/** The text of a new member: on one line, or on several that start at `indent`. */
function render([key, ...rest]: string[], item: string, style: Style, indent?: string): string {
  if (key === undefined) return item;
  const name = JSON.stringify(key);
  if (rest.length === 0) return `${name}: [${item}]`;
  if (indent === undefined) return `${name}: { ${render(rest, item, style)} }`;
  const inner = indent + style.indent;
  return `${name}: {${style.newline}${inner}${render(rest, item, style, inner)}${style.newline}${indent}}`;
}

function append(text: string, parent: Node, style: Style, member: (indent?: string) => string): string {
  const splice = (into: string, at: number, added: string): string =>
    into.slice(0, at) + added + into.slice(at);
  const last = parent.children!.at(-1);
  const close = parent.offset + parent.length - 1;
  const lastEnd = last ? last.offset + last.length : parent.offset + 1;
  const outer = /^[ \t]*/.exec(lineUpTo(text, parent.offset))![0];
  const indent = last ? ownIndent(text, last) : parent.type === 'object' ? outer + style.indent : undefined;
  if (indent === undefined) return splice(text, lastEnd, `${last ? ', ' : ''}${member()}`);

  // The new line goes after any comments, which belong to what stands before them.
  const contentEnd = text.slice(0, close).trimEnd().length;
  const lineEnd = text.slice(contentEnd, close).search(/[\r\n]/);
  const hasComma = startsWithComma(text.slice(lastEnd, close));
  const line = `${style.newline}${indent}${member(indent)}${hasComma ? ',' : ''}`;
  const added =
    lineEnd >= 0
      ? splice(text, contentEnd + lineEnd, line)
      : splice(text, contentEnd, last ? line : `${line}${style.newline}${outer}`);
  return last && !hasComma ? splice(added, lastEnd, ',') : added;
}

function lineUpTo(text: string, offset: number): string {
  const before = text.slice(0, offset);
  return before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
}

/** The indentation of a node that starts its line. */
function ownIndent(text: string, node: Node): string | undefined {
  const before = lineUpTo(text, node.offset);
  return /^[ \t]*$/.test(before) ? before : undefined;
}

function startsWithComma(text: string): boolean {
  const scanner = createScanner(text, true);
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',';
}
