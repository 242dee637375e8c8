import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkOptions } from '../../src/config/check.ts';
import { permits } from '../../src/policy/check.ts';
import { decide, globOf } from '../../src/policy/decide.ts';
import { covers, escapeGlob, grantMatches } from '../../src/policy/globs.ts';

const id = 'a#a';
const key = fc.constantFrom('FILES', 'ENV');
const joined = (part, separator, maxLength) =>
  fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(separator));
const token = fc.constantFrom('a', 'a', 'b', 'A', '.', '*', '*', '?', '[ab]', '[!a]', '{a,b}');
const glob = joined(
  fc.oneof({ weight: 4, arbitrary: joined(token, '', 2) }, fc.constant('**')),
  '/',
  2,
).filter((text) => !/(?:^|\/)\.\.?(?:\/|$)/.test(text));
const globs = fc.array(glob, { maxLength: 3 });

// Few enough to try them all against each policy, so a property is about every value and not a lucky one.
const NAMES = ['a', 'b', 'A', 'ab', 'ba', '.a', 'a.b'];
const VALUES = [...NAMES, ...NAMES.flatMap((a) => NAMES.map((b) => `${a}/${b}`)), 'a/b/a', 'a/.a/b'];
const EVERYTHING = ['**', '**/.a', '.a/*', 'a/.a/b', '.a/.a'];

const check = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 5, numRuns });

function judge(key, declared, allowed, denied, kind = 'installed') {
  const config = { allow: { [id]: { [key]: allowed } }, deny: { '*': { [key]: denied } } };
  const { grants, verdicts } = decide(config, { id, owner: { kind }, requests: { [key]: declared } });
  return { verdicts, values: VALUES.filter((value) => permits(grants, key, value)) };
}

const matching = (key, list) => VALUES.filter((value) => list.some((one) => grantMatches(key, one, value)));

test('a module gets what is both declared and allowed, and no more', () => {
  check(80, key, globs, globs, (key, declared, allowed) => {
    const expected = matching(key, declared).filter((value) => matching(key, allowed).includes(value));
    expect(judge(key, declared, allowed, []).values).toEqual(expected);
  });
});

test('deny wins for every owner, in any case and over dot files', () => {
  const kind = fc.constantFrom('project', 'workspace', 'std', 'installed');
  check(80, key, glob, kind, (key, denied, kind) => {
    const { values } = judge(key, EVERYTHING, EVERYTHING, [denied], kind);
    const hit = matching(key, [denied]);
    // `[!a]` asks for the difference between the cases.
    const fold = (value) => (denied.includes('[!') ? value : value.toLowerCase());
    expect(values.filter((value) => hit.map(fold).includes(fold(value)))).toEqual([]);
    if (denied === '**') expect(values).toEqual([]);
  });
});

test('a glob that covers another matches all that the other does', () => {
  let covered = 0;
  check(1500, key, glob, glob, (key, outer, inner) => {
    if (!covers(key, outer, inner)) return;
    covered++;
    expect(matching(key, [outer])).toEqual(expect.arrayContaining(matching(key, [inner])));
  });
  expect(covered).toBeGreaterThan(100);
});

test('a status tells the truth about the grant', () => {
  const seen = new Set();
  check(600, key, glob, globs, fc.array(glob, { maxLength: 1 }), (key, request, allowed, denied) => {
    const { verdicts, values } = judge(key, [request], allowed, denied);
    seen.add(verdicts[0].status);
    if (verdicts[0].status === 'allowed') expect(values).toEqual(matching(key, [request]));
    if (verdicts[0].status === 'denied') expect(values).toEqual([]);
  });
  expect([...seen].sort()).toEqual(['allowed', 'denied', 'narrowed', 'undecided']);
});

test('whatever a package requests can be recorded, and is then decided', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a*?[]{},!/\\."\0\né'), minLength: 1, maxLength: 8 });
  check(500, fc.constantFrom('FILES', 'ENV', 'USES'), text, (key, value) => {
    const entry = [globOf({ key, value })];
    expect(checkOptions({ allow: { [id]: { [key]: entry } } }, 'test')).toEqual([]);
    expect(judge(key, [value], entry, []).verdicts[0].status).toBe('allowed');
    expect(judge(key, [value], [], entry).verdicts[0].status).toBe('denied');
  });
});

test('an escaped value matches itself and none of what it would as a glob', () => {
  check(200, key, glob, (key, text) => {
    expect(grantMatches(key, escapeGlob(text), text)).toBe(true);
    expect(matching(key, [escapeGlob(text)])).toEqual(VALUES.filter((value) => value === text));
  });
});
