import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { BUNDLERS, buildWithVite } from './helpers/bundlers.js';
import { createProject } from './helpers/project.js';
import { tsc } from './helpers/tsc.js';

const WRITER = `'use hira';
import type { L0CodeWriter } from 'hira';
export const CAPABILITY_PARAMS = { CODE_WRITE: ['fn_module:*', 'fn_global:*', 'import:*'] };
export class Input { inside: string[] = []; beside: string[] = []; body = 'return undefined as never;' }
export const outputs = { count: 0 };
export function config(input: Input, code: L0CodeWriter) {
  const fill = (text: string) => text.replace(/%(\\w+)/g, (_, name) => code.importName('../types.js', name));
  for (const signature of input.inside) code.writeInternalFn(fill(signature), input.body);
  for (const signature of input.beside) code.writeGlobalFn(fill(signature), input.body);
}`;

const TYPES = `export interface User { id: number }
export interface Box<T> { value: T }
export default interface Order { total: number }
export class Money { #cents = 0; get cents() { return this.#cents; } }
export const limits = { max: 1 };`;

const SURROUNDINGS = `import * as writer from '../writer.js';
import type Order from '../types.js';
import { type User, type Box as Crate, Money } from '../types.js';
import type * as all from '../types.js';
export interface Exported { on: boolean }
interface Renamed { renamed: 1 }
export type { Renamed as Public };
interface Private extends User { tags: Tag[]; next?: Private }
interface Private { box?: import('../types.js').Box<Exported> }
type Tag = 'a' | 'b';
type Pair<A, B = A> = [A, B];
type Alias = all.User;
enum Color { Red, Green }
export const sizes = ['s', 'm'] as const;
type Size = (typeof sizes)[number];
export namespace shapes { export interface Circle { r: number } }
namespace secret { export interface Key { key: string } }
const Date = 1;
`;

/** A type as a signature names it, an argument that fits, and one that does not. */
const PARAMS = [
  ['User', '{ id: 1 }', '{ id: "1" }'],
  ['Order', '{ total: 1 }', '{}'],
  ['Crate<User>', '{ value: { id: 1 } }', '{ value: 1 }'],
  ['Money', 'new Money()', '{ cents: 1 }'],
  ['all.Box<string>', '{ value: "" }', '{ value: 1 }'],
  ['typeof all.limits', '{ max: 2 }', '{ max: "" }'],
  ['Exported', '{ on: true }', '{ on: 1 }'],
  ['Renamed', '{ renamed: 1 }', '{ renamed: 2 }'],
  ['Private', '{ id: 1, tags: ["a"] }', '{ id: 1, tags: ["c"] }'],
  ['Private', '{ id: 1, tags: [], box: { value: { on: true } } }', '{ id: 1, tags: [], box: { value: 1 } }'],
  ['Private', '{ id: 1, tags: [] }', '{ tags: [] }'],
  ['Pair<Tag>', '["a", "b"]', '["a", 1]'],
  ['Alias', '{ id: 1 }', '{}'],
  ['Color', 'Color.Green', '"Green"'],
  ['Size', '"m"', '"xl"'],
  ['shapes.Circle', '{ r: 1 }', '{}'],
  ['secret.Key', '{ key: "" }', '{}'],
  ['Date', 'new globalThis.Date()', 'Date'],
  ['import("../types.js").User', '{ id: 1 }', '{}'],
  ['%Box<%User>', '{ value: { id: 1 } }', '{ value: {} }'],
];
const LOCAL_PARAMS = [
  ['Local', '{ local: "a" }', '{ local: "c" }'],
  ['Shared', '{ shared: 1 }', '{}'],
  ['Exported', '"shadowed"', '{ on: true }'],
];

const signatures = (prefix, params) =>
  JSON.stringify(params.map(([type], index) => `export function ${prefix}${index}(value: ${type}): string`));
const calls = (prefix, params) =>
  params
    .map(
      ([, good, bad], index) =>
        `${prefix}${index}(${good}).length;\n// @ts-expect-error\n${prefix}${index}(${bad});`,
    )
    .join('\n');

const FILES = {
  'src/writer.ts': WRITER,
  'src/types.ts': TYPES,
  'src/app/blocks.ts': `${SURROUNDINGS}
export namespace api {
  'use hira';
  export const outputs = { ...writer.outputs, when: new globalThis.Date(0), kind: 'api' as const };
  export function config(input: writer.Input) {
    input.inside = ${signatures('inside', PARAMS)};
    input.beside = ${signatures('beside', PARAMS)};
    input.inside.push('export function pick<User extends Private>(sizes: User, other: typeof sizes): User');
  }
  export function calls() {\n${calls('inside', PARAMS)}\n${calls('beside', PARAMS)}\n}
}
export namespace local {
  'use hira';
  interface Local { local: Tag }
  export interface Shared { shared: number }
  type Exported = 'shadowed';
  export function config(input: writer.Input) { input.inside = ${signatures('local', LOCAL_PARAMS)}; }
}
namespace listed {
  'use hira';
  export function config(input: writer.Input) { input.inside = ['export function listed0(value: User): string']; }
  export function calls() {\n${calls('listed', PARAMS.slice(0, 1))}\n}
}
export { listed };
namespace renamed {
  'use hira';
  export function config(input: writer.Input) { input.inside = ['export function renamed0(value: User): string']; }
  export function calls() {\n${calls('renamed', PARAMS.slice(0, 1))}\n}
}
export { renamed as other };
namespace unexported {
  'use hira';
  export function config(input: writer.Input) { input.inside = ['function quiet0(value: User): string']; }
  export function calls() {\n${calls('quiet', PARAMS.slice(0, 1))}\n}
}
export function outside() {
${calls('api.inside', PARAMS)}
${calls('beside', PARAMS)}
${calls('local.local', LOCAL_PARAMS)}
${calls('listed.listed', PARAMS.slice(0, 1))}
${calls('renamed.renamed', PARAMS.slice(0, 1))}
}`,
  'src/app/whole.ts': `'use hira';\n${SURROUNDINGS}
export function config(input: writer.Input) { input.inside = ${signatures('whole', PARAMS)}; }
export function calls() {\n${calls('whole', PARAMS)}\n}`,
  'src/app/hidden.ts': `'use hira';
import * as writer from '../writer.js';
class Secret<T> { #value?: T }
const levels = { low: 1 };
export function config(input: writer.Input) {
  input.inside = ['export function open(a: Secret<1>, b: typeof levels.low, c: string): void'];
}
// @ts-expect-error
export const calls = () => [open(new Secret(), 1, ''), open(new Secret(), 1, 1)];`,
  'src/app/plain.js': `'use hira';
/** @import { User } from '../types.js' */
/** @param {import('../writer.js').Input} input */
export function config(input) { input.inside = ['export function plain0(value: User): string']; }`,
  'src/main.ts': `import { api, beside0, listed, other } from './app/blocks.js';
import { whole0 } from './app/whole.js';
export function calls() {
${['api.inside', 'beside', 'whole', 'listed.listed', 'other.renamed'].map((prefix) => calls(prefix, PARAMS.slice(0, 1))).join('\n')}
  const user = { id: 1, tags: [], extra: true };
  api.pick(user, user).extra satisfies boolean;
}
api.outputs satisfies { count: number; when: Date; kind: 'api' };
// @ts-expect-error
api.outputs.count satisfies string;
console.log(api.outputs.kind);`,
  'src/from-js.ts': `import { plain0 } from './app/plain.js';\n${calls('plain', PARAMS.slice(0, 1))}`,
  'tsconfig.json': {
    compilerOptions: {
      strict: true,
      noEmit: true,
      skipLibCheck: false,
      skipDefaultLibCheck: true,
      verbatimModuleSyntax: true,
      allowJs: true,
      target: 'es2022',
      lib: ['es2022'],
      types: [],
    },
    include: ['src', 'types'],
  },
  'src/console.d.ts': 'declare const console: { log(text: string): void };',
};
const BUNDLER = ['--module', 'preserve', '--moduleResolution', 'bundler'];

describe('declarations of written functions', () => {
  const project = createProject(FILES, { keep: true });
  let outcome;
  beforeAll(async () => {
    outcome = await buildWithVite(project);
  }, 60_000);
  afterAll(project.remove);

  test('the bundle runs, and only what cannot be named is warned of', async () => {
    expect(await outcome.run()).toBe('api\n');
    expect(outcome.warnings.map((warning) => /because (\w+) is not exported/.exec(warning)?.[1])).toEqual([
      'Secret',
      'levels',
    ]);
  });

  test.each([
    [7, BUNDLER],
    [7, ['--module', 'nodenext']],
    [6, BUNDLER],
  ])('TypeScript %i %j takes each right call and refuses each wrong one', async (version, args) => {
    expect(await tsc(project, args, version)).toBe('');
  });

  test('a project that leaves its JavaScript unchecked gets no error from the dts file', async () => {
    expect(await tsc(project, [...BUNDLER, '--allowJs', 'false'])).not.toContain('hira-env.d.ts');
  });

  test('the dts file may be anywhere, and the calls need it', async () => {
    project.write({ 'src/hira-env.d.ts': null });
    expect(await tsc(project, BUNDLER)).toContain("Cannot find name 'inside0'");
    await buildWithVite(project, { options: { dts: 'types/deep/hira.d.ts' } });
    expect(await tsc(project, ['--module', 'nodenext'])).toBe('');
  });
});

test.each(BUNDLERS)('%s: a stack trace through a written function points at its module', async (_, build) => {
  const project = createProject({
    'src/writer.ts': WRITER,
    'src/main.ts': `import * as writer from './writer.js';

export namespace api {
  'use hira';
  export function config(input: writer.Input) {
    input.inside = ['export function inside(then: () => string): string'];
    input.beside = ['function beside(then: () => string): string'];
    input.body = '// One line\\n// after another\\nreturn then().trim();';
  }
}
console.log(api.inside(() => beside(() => new Error().stack!)));`,
  });
  const { error } = await build(project, { sourcemap: true });
  expect(error).toBeUndefined();
  const { stdout } = await promisify(execFile)(process.execPath, [
    '--enable-source-maps',
    project.path('dist/main.mjs'),
  ]);
  const lines = [...stdout.matchAll(/src[\\/]main\.ts:(\d+):/g)].map(([, line]) => Number(line));
  expect(lines).toEqual([11, 3, 11, 4, 11]);
});
