/** One escape, one operator of a class, or one character. */
const TOKEN = /\\[pPu]\{[^}]*\}|\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|\\u\w{4}|\\x\w\w|\\c\w|\\.|&&|--|./gsu;

const OF_STRINGS = /^\\(?:q|[pP]\{(?:RGI_\w+|Basic_Emoji|Emoji_Keycap_Sequence)\})/;

/**
 * A pattern for the `v` flag, rewritten for `u`. Each class becomes a group that matches one code point,
 * with lookaheads for the set operations.
 */
export function withoutSets(pattern: string): string {
  const tokens: string[] = (pattern.match(TOKEN) ?? []).reverse();
  if (tokens.some((token) => OF_STRINGS.test(token))) {
    throw new SyntaxError(`/${pattern}/v: the sandbox has no \\q{…} and no properties of strings`);
  }
  let result = '';
  while (tokens.length > 0) {
    const token = tokens.pop()!;
    result += token === '[' || token.startsWith('\\P') ? operand(token, tokens) : token;
  }
  return result;
}

function invalid(): never {
  throw new SyntaxError('Invalid character class in a regular expression with the v flag');
}

function complement(set: string): string {
  return `(?:(?!${set})[^])`;
}

function operand(token: string | undefined, tokens: string[]): string {
  if (token === '[') return characterClass(tokens);
  // Unlike `u`, `v` folds case before it takes the complement.
  if (token?.startsWith('\\P')) return complement(`\\p${token.slice(2)}`);
  if (tokens.at(-1) !== '-') return `[${member(token)}]`;
  tokens.pop();
  return `[${member(token)}-${member(tokens.pop())}]`;
}

function member(token: string | undefined): string {
  if (token === undefined || /^(?:[()[\]{}/|-]|&&|--)$/.test(token)) invalid();
  // `v` lets more punctuation be escaped than `u` does.
  return /^\\?[&!#%,:;<=>@`~^]$/.test(token) ? `\\x${token.at(-1)!.charCodeAt(0).toString(16)}` : token;
}

function characterClass(tokens: string[]): string {
  const negated = tokens.at(-1) === '^' && tokens.pop();
  const operands: string[] = [];
  const operators = new Set<string>();
  for (let token = tokens.pop(); token !== ']'; token = tokens.pop()) {
    const isOperator = operands.length > 0 && (token === '&&' || token === '--');
    if (operands.length > 0) operators.add(isOperator ? token! : '');
    operands.push(operand(isOperator ? tokens.pop() : token, tokens));
  }
  if (operators.size > 1) invalid();
  const set = combine([...operators][0], operands);
  return negated ? complement(set) : set;
}

function combine(operator: string | undefined, operands: string[]): string {
  const [first = '[]', ...rest] = operands;
  if (operator === '&&') return `(?:${rest.map((set) => `(?=${set})`).join('')}${first})`;
  if (operator === '--') return `(?:(?!${rest.join('|')})${first})`;
  // In a lookahead, so that members that overlap leave nothing to backtrack into.
  return rest.length === 0 ? first : `(?:(?=${operands.join('|')})[^])`;
}
