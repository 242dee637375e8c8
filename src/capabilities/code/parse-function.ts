import type { parse } from '@babel/parser';
import type { File, FunctionDeclaration, Node } from '@babel/types';
import { fail } from '../../diagnostics/diagnostic.ts';
import { nodesUnder, withoutTypes } from './syntax.ts';
import { withoutPosition } from '../../diagnostics/locate.ts';

/** A signature and a body that are exactly one function. */
export interface ParsedFunction {
  /** The text that the offsets of `node` count in. */
  source: string;
  node: FunctionDeclaration;
  name: string;
  exported: boolean;
  /** What its code makes the bundler load. */
  specifiers: string[];
}

export interface FunctionText {
  module: string;
  signature: string;
  body: string;
  /** `<` means something else where there is JSX, so the text is read as the file that it lands in is. */
  jsx: boolean;
}

const MAX_WORDS = 500_000;

type Refuse = (reason: string) => never;

export function parseFunction(
  parser: typeof parse,
  { module, signature, body, jsx }: FunctionText,
): ParsedFunction {
  const refuse: Refuse = (reason) =>
    fail('HIRA_BAD_FUNCTION', { module, signature: JSON.stringify(signature.slice(0, 200)), reason });
  const source = `${signature} {\n${body}\n}`;
  if (isTooLarge(source)) fail('HIRA_FUNCTION_TOO_LARGE', { module, limit: MAX_WORDS });
  if (/<\/script/i.test(source)) refuse('it holds "</script", which would end a script element');
  let file: File;
  try {
    const plugins = jsx ? (['typescript', 'jsx'] as const) : (['typescript'] as const);
    file = parser(source, {
      sourceType: 'module',
      plugins: [...plugins],
      attachComment: false,
      createImportExpressions: true,
    });
  } catch (error) {
    refuse(syntaxProblem(error, source, signature.length));
  }
  const { body: statements, directives, interpreter } = file.program;
  if (statements.length !== 1 || directives.length > 0 || interpreter)
    refuse('it is not exactly one statement');
  const [statement] = statements;
  const exported = statement.type === 'ExportNamedDeclaration';
  const node = exported ? statement.declaration : statement;
  if (node?.type !== 'FunctionDeclaration' || !node.id)
    refuse('it is not a named function declaration, with or without a plain "export"');
  if (node.body.start !== signature.length + 1) refuse('the signature opens the body or hides its brace');
  if (node.body.end !== source.length) refuse('the body closes the function');
  if (file.comments?.some(({ value }) => /[#@]\s*source(?:Mapping)?URL|@jsx/.test(value)))
    refuse('a comment holds a source map or JSX pragma, which would apply to the whole file');
  const specifiers: string[] = [];
  for (const inner of nodesUnder(node)) {
    if (isHiraDirective(inner)) refuse("it holds 'use hira'");
    const loaded = loadedBy(inner, refuse);
    if (loaded)
      specifiers.push(plainString(loaded) ?? refuse('it loads a file whose name is not a plain string'));
  }
  return { source, node, name: node.id.name, exported, specifiers };
}

/** A syntax tree takes some 250 bytes a word, and that memory is outside the sandbox's limit. */
export function isTooLarge(source: string): boolean {
  const word = /\w+|[^\w \t]/g;
  let count = 0;
  while (count <= MAX_WORDS && word.test(source)) count++;
  return count > MAX_WORDS;
}

function syntaxProblem(error: unknown, source: string, signatureLength: number): string {
  if (error instanceof RangeError) return 'it is nested too deeply';
  const { message, pos } = error as Error & { pos?: number };
  if (pos === undefined) throw error;
  const what = withoutPosition(message).slice(0, 200);
  if (pos <= signatureLength + 1) return `${what}, in the signature`;
  const before = source.slice(signatureLength + ' {\n'.length, pos).split('\n');
  const line = before[before.length - 1].slice(-60) + source.slice(pos, pos + 60).split('\n')[0];
  return `${what}, on line ${before.length} of the body: ${line.trim()}`;
}

function isHiraDirective(node: Node): boolean {
  if (node.type === 'DirectiveLiteral') return node.value === 'use hira';
  return node.type === 'ExpressionStatement' && plainString(node.expression) === 'use hira';
}

function plainString(node: Node): string | undefined {
  if (node.type === 'StringLiteral') return node.value;
  return node.type === 'TemplateLiteral' && node.expressions.length === 0
    ? (node.quasis[0].value.cooked ?? undefined)
    : undefined;
}

/** The argument that names a file, if bundlers take this node for an import. */
function loadedBy(node: Node, refuse: Refuse): Node | undefined {
  if (node.type === 'ImportExpression') return node.source;
  if (node.type === 'TSExternalModuleReference') return node.expression;
  if (metaProperty(node)?.startsWith('glob')) refuse('it uses import.meta.glob, whose files no grant names');
  if (
    node.type !== 'CallExpression' &&
    node.type !== 'OptionalCallExpression' &&
    node.type !== 'NewExpression'
  )
    return undefined;
  const callee = withoutTypes(node.callee);
  if (callee.type !== 'Identifier') return undefined;
  const [first, second] = node.arguments;
  const isAssetUrl = callee.name === 'URL' && second && metaProperty(withoutTypes(second)) === 'url';
  return callee.name === 'require' || isAssetUrl ? first : undefined;
}

/** The `x` of `import.meta.x`. */
function metaProperty(node: Node): string | undefined {
  if (node.type !== 'MemberExpression' && node.type !== 'OptionalMemberExpression') return undefined;
  if (withoutTypes(node.object).type !== 'MetaProperty') return undefined;
  return node.property.type === 'Identifier' ? node.property.name : plainString(node.property);
}
