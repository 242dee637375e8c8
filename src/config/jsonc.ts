import { getNodeValue, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { diagnostic, fail, HiraError, type Diagnostic, type Location } from '../diagnostics/diagnostic.ts';
import { locate } from '../diagnostics/locate.ts';
import { spell, type KeyPath } from './check.ts';
import { CONFIG_FILE } from './file.ts';

const QUOTES = 'Put keys and strings in straight double quotes.';
const ESCAPES = 'Write paths with forward slashes, and a backslash as two.';
const NUMBERS = 'Write a plain number, such as 60000.';

const PROBLEMS: Record<string, [problem: string, advice: string]> = {
  InvalidSymbol: ['this is not a JSON value or key', QUOTES],
  InvalidNumberFormat: ['this is not a number', NUMBERS],
  UnexpectedEndOfNumber: ['a number is cut short', NUMBERS],
  PropertyNameExpected: ['a key is missing', QUOTES],
  ValueExpected: ['a value is missing', 'Add the value, or remove the extra comma or key.'],
  ColonExpected: ['a colon is missing', 'Put a colon between the key and its value.'],
  CommaExpected: ['a comma is missing', 'Put a comma after the value before this one.'],
  CloseBraceExpected: ['an object is not closed', 'Add the missing }.'],
  CloseBracketExpected: ['a list is not closed', 'Add the missing ].'],
  EndOfFileExpected: ['there is text after the end', 'Remove it, or move it inside the outer braces.'],
  UnexpectedEndOfComment: ['a comment is not closed', 'Add the missing */.'],
  UnexpectedEndOfString: ['a string is not closed', 'Add the missing double quote.'],
  InvalidUnicode: ['\\u is not followed by four hex digits', ESCAPES],
  InvalidEscapeCharacter: ['a string has an unknown escape', ESCAPES],
  InvalidCharacter: ['a string holds a control character', 'Remove it, or write it as an escape.'],
};

/** The syntax tree of a well-formed `hira.json`. A file with nothing but comments has none. */
export function treeOf(text: string): Node | undefined {
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    malformed(text, 0, ['it is nested too deeply', 'No setting lies more than four levels deep.']);
  }
  // Later errors mostly follow from the first.
  if (errors[0]) malformed(text, errors[0].offset, PROBLEMS[printParseErrorCode(errors[0].error)]);
  return tree;
}

function malformed(text: string, offset: number, [problem, advice]: [string, string]): never {
  return fail('HIRA_CONFIG_SYNTAX', { problem, advice }, locate(CONFIG_FILE, text, offset));
}

export function parseJsonc(text: string): unknown {
  const tree = treeOf(text);
  if (!tree) return {};
  const twice = duplicates(text, tree, []);
  if (twice.length > 0) throw new HiraError(...twice.slice(0, 20));
  return getNodeValue(tree);
}

function duplicates(text: string, node: Node, path: KeyPath): Diagnostic[] {
  if (node.type !== 'object') return [];
  const seen = new Map<string, Node>();
  return node.children!.flatMap(({ children }) => {
    const [key, value] = children!;
    const first = seen.get(key.value);
    if (!first) {
      seen.set(key.value, key);
      return duplicates(text, value, [...path, key.value]);
    }
    const params = { key: spell([...path, key.value]), line: locate(CONFIG_FILE, text, first.offset).line };
    return [diagnostic('HIRA_CONFIG_DUPLICATE_KEY', params, locate(CONFIG_FILE, text, key.offset))];
  });
}

/** Where a value, or its key, stands. */
export function locateIn(text: string, node: Node, inKey: boolean): Location {
  return locate(CONFIG_FILE, text, (inKey ? node.parent! : node).offset);
}
