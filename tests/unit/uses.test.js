import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseSyntax } from '../../src/parse/syntax.ts';
import { findUses } from '../../src/parse/uses.ts';
import { REPO } from '../helpers/project.js';

const traverse = createRequire(import.meta.url)('@babel/traverse').default;

/** The offsets of the names that mean a top-level binding or a global, by Babel's own scopes. */
function byBabel(ast) {
  const offsets = new Set();
  const note = (path) => {
    const binding = path.scope.getBinding(path.node.name);
    if (!binding || binding.scope.path.isProgram()) offsets.add(path.node.start);
  };
  const noteTargets = (path) => Object.values(path.getBindingIdentifierPaths(true)).flat().forEach(note);
  traverse(ast, {
    ReferencedIdentifier: note,
    AssignmentExpression: (path) => noteTargets(path.get('left')),
    ForXStatement: (path) => void (path.get('left').isVariableDeclaration() || noteTargets(path.get('left'))),
  });
  return offsets;
}

function expectSameReferences(file, code) {
  const ast = parseSyntax(file, code);
  const statements = ast.program.body
    .map((node) => node.declaration ?? node)
    .filter(({ type }) => !/^(?:Im|Ex)port/.test(type));
  const inStatement = (offset) => statements.find(({ start, end }) => start <= offset && offset < end);
  const describe = (offset) => `${offset} ${/[\w$]+/.exec(code.slice(offset, offset + 80))}`;
  // Inside a class, its own name is a binding of the class and not of the file.
  const isOwnName = (offset) => {
    const { type, id } = inStatement(offset);
    return type === 'ClassDeclaration' && describe(offset) === `${offset} ${id.name}`;
  };
  const expected = [...byBabel(ast)].filter((offset) => inStatement(offset) && !isOwnName(offset));
  const found = statements.flatMap((node) => findUses(node).refs.map(({ start }) => start));
  const sorted = (offsets) => offsets.sort((a, b) => a - b).map(describe);
  expect(expected.length).toBeGreaterThan(20);
  expect(sorted(found)).toEqual(sorted(expected));
}

test('finds the references that @babel/traverse finds, in awkward scopes', () => {
  expectSameReferences(
    'a.jsx',
    `let a, b, c, d, e;
    function f(a, { b = c, [d]: e2 }, ...rest) { var hoisted = a; { let c = 1; c; } return c + e + hoisted + rest; }
    function g() { if (a) { var b; } return b; function inner() { return inner(d); } }
    label: for (const a of [b]) { a; continue label; }
    for (c in d) c;
    try { a; } catch ({ b }) { b; c; } finally { b; }
    switch (a) { case b: let d; d; }
    ({ a, b: c, [d]: e, m() { return m; }, get a2() { return a; } });
    ({ a, b: [c = d], ...e } = a);
    class K extends a { static { var c; c; } #p = b; [c] = d; a() { return this.#p; } }
    const n = function a() { return a; }, o = class b { x = b; };
    a?.b?.[c]?.(d); a\`\${b}\`; typeof e; delete a.b; c++; new d.e(e);
    <a.b c={d}><K />{e}<div /></a.b>;`,
  );
});

test.each([
  'marked/lib/marked.esm.js',
  'semver/classes/range.js',
  'papaparse/papaparse.js',
  'lodash-es/debounce.js',
])('finds the references that @babel/traverse finds, in %s', (file) =>
  expectSameReferences(
    'a.js',
    `${readFileSync(join(REPO, 'node_modules', file), 'utf8')}\n${'global;'.repeat(20)}`,
  ),
);
