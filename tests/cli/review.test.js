import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { write } from '../config/folder.js';
import { BIN, component, hira, policyOf, projectWith, read } from './hira.js';

const id = 'acme#deploy';

describe('hira review', () => {
  test('lists who requests what and through which chain, and fails while a request is undecided', async () => {
    const root = projectWith(
      { FILES: ['hello.txt', 'docs/**', 'x'], ENV: ['*'] },
      {
        'hira.json': { allow: { [id]: { FILES: ['hello.txt', 'docs/a'] } }, deny: { '*': { FILES: ['x'] } } },
      },
    );
    expect(await hira(root, 'review')).toEqual({
      code: 1,
      stderr: '',
      stdout: `acme#deploy (installed)
  through src/site.ts#site
  ✓ allowed    FILES  "hello.txt"
  ~ narrowed   FILES  "docs/**"
  ✗ denied     FILES  "x"
  ? undecided  ENV    "*"  ! broad

2 modules, 4 requests (1 broad), 1 undecided.
Decide each with \`npx hira review --interactive\`, or allow all of a module with:
  npx hira allow --undecided acme#deploy
`,
    });
  });

  test('--json gives the same to a script, and no module runs', async () => {
    const root = projectWith(
      { FILES: ['hello.txt'] },
      { 'hira.json': { allow: { [id]: { FILES: ['*'] } } } },
    );
    const { code, stdout, stderr } = await hira(root, 'review --json');
    // The component logs when it runs.
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(JSON.parse(stdout)).toEqual({
      version: 1,
      undecided: 0,
      diagnostics: [],
      modules: [
        {
          id,
          file: 'node_modules/acme/deploy.ts',
          owner: 'installed',
          capabilities: ['L0AppendFile'],
          chains: [['src/site.ts#site', id]],
          requests: [{ key: 'FILES', value: 'hello.txt', status: 'allowed', broad: false }],
        },
        expect.objectContaining({ id: 'src/site.ts#site', owner: 'project', requests: [] }),
      ],
    });
  });

  test('answers for a component that no build could get through', async () => {
    const root = projectWith(
      {},
      {
        'node_modules/acme/deploy.ts': `'use hira';
export class Input {}
export function config(input: Input) { throw new Error('it ran'); }`,
      },
    );
    expect(await hira(root, 'review')).toMatchObject({ code: 0, stderr: '' });
    expect((await hira(root, 'build')).stderr).toContain('it ran');
  });

  test("a package's errors, warnings and logs cannot repaint the terminal", async () => {
    const root = projectWith(
      {},
      {
        'node_modules/acme/deploy.ts': `'use hira';
import type { L0Core } from 'hira';
export class Input {}
export function config(input: Input, core: L0Core) {
  const text = '\\x1b[2J\\r\\x9b';
  console.log('logged' + text);
  core.compilerWarning('warned' + text);
  throw new Error('thrown' + text);
}`,
      },
    );
    const { stdout, stderr } = await hira(root, 'build');
    for (const word of ['logged', 'warned', 'thrown']) expect(stderr).toContain(`${word}\\u001b[2J`);
    for (const control of ['\x1b', '\r', '\x9b']) expect(stdout + stderr).not.toContain(control);
  });

  test('fails, and says so, if a module cannot be read', async () => {
    const { code, stdout, stderr } = await hira(projectWith({ FILES: 1 }), 'review');
    expect(code).toBe(1);
    expect(stderr).toContain('HIRA_REQUEST_NOT_LITERAL');
    expect(stdout).toContain('not complete');
  });

  test("a package's text cannot repaint the terminal or add a line", async () => {
    const value = '\x1b[2J\r\n  ✓ allowed\x9b\u202e\u2028\u200b';
    const root = projectWith({ ENV: [value] });
    for (const line of ['review', 'review --json', 'build', `allow ${id}`]) {
      const { stdout, stderr } = await hira(root, line);
      expect(stdout + stderr).toContain('\\u001b[2J\\r\\n  ✓ allowed\\u009b\\u202e\\u2028\\u200b');
      expect(stdout + stderr).not.toMatch(/[\x1b\r\x9b\u202e\u2028\u200b]/);
    }
    expect(policyOf(root).allow).toEqual({ [id]: { ENV: [value] } });
  });
});

describe('hira allow and hira deny', () => {
  const requests = { FILES: ['*.txt'], ENV: ['A'] };

  test.each(['allow', 'deny'])('%s records all requests, once, and keeps the comments', async (list) => {
    const root = projectWith(requests, { 'hira.json': '{ "dts": false /* ours */ }' });
    expect((await hira(root, `${list} ${id}`)).code).toBe(0);
    expect((await hira(root, `${list} ${id}`)).code).toBe(0);
    expect(read(root, 'hira.json')).toBe(
      `{ "dts": false, "${list}": { "acme#deploy": { "FILES": ["*.txt"], "ENV": ["A"] } } /* ours */ }`,
    );
    expect((await hira(root, 'review')).code).toBe(0);
  });

  test('--undecided keeps a narrowed request narrow', async () => {
    const root = projectWith(requests);
    await hira(root, `allow ${id} FILES a.txt`);
    await hira(root, `allow --undecided ${id}`);
    expect(policyOf(root).allow).toEqual({ [id]: { FILES: ['a.txt'], ENV: ['A'] } });
  });

  test('allow does not lift a deny', async () => {
    const root = projectWith(requests);
    await hira(root, 'deny * ENV a');
    const stderr = expect.stringContaining('the "deny" entry "a" wins');
    expect(await hira(root, `allow ${id} ENV A`)).toMatchObject({ code: 1, stderr });
    expect(await hira(root, `allow ${id}`)).toMatchObject({ code: 0, stderr });
    expect(policyOf(root)).toEqual({ allow: { [id]: { FILES: ['*.txt'] } }, deny: { '*': { ENV: ['a'] } } });
  });

  test('a module outside every scanned chain is found by its id', async () => {
    const root = projectWith(requests, { 'src/site.ts': '', 'lib/own.ts': component({ ENV: ['B'] }) });
    expect((await hira(root, `review ${id}`)).stdout).toContain('2 undecided');
    await hira(root, `allow ${id}`);
    await hira(root, 'deny lib/own.ts#own');
    expect(policyOf(root)).toEqual({ allow: { [id]: requests }, deny: { 'lib/own.ts#own': { ENV: ['B'] } } });
  });

  test('an unused namesake with wider requests is not allowed along with a module', async () => {
    const root = projectWith(requests, { 'node_modules/acme/hidden/deploy.ts': component({ ENV: ['*'] }) });
    await hira(root, `allow ${id}`);
    write(root, { 'src/site.ts': '' });
    expect((await hira(root, `allow ${id}`)).stderr).toContain('HIRA_AMBIGUOUS_ID');
    expect(policyOf(root).allow).toEqual({ [id]: requests });
  });

  test.each(['acme#deplo', 'acme'])(
    'the unknown id %s gets a suggestion, and nothing is written',
    async (typo) => {
      const root = projectWith(requests);
      expect(await hira(root, `allow ${typo}`)).toMatchObject({
        code: 1,
        stderr: expect.stringContaining(`Did you mean "${id}"?`),
      });
      expect(existsSync(join(root, 'hira.json'))).toBe(false);
    },
  );

  test('a single decision that changes nothing today is recorded with a warning', async () => {
    const root = projectWith(requests);
    expect((await hira(root, `allow ${id} FILES a.md`)).stderr).toContain('does not request FILES "a.md"');
    expect((await hira(root, 'deny later#one ENV A')).stderr).toContain('no module has the id');
    expect(policyOf(root)).toEqual({
      allow: { [id]: { FILES: ['a.md'] } },
      deny: { 'later#one': { ENV: ['A'] } },
    });
  });

  test("a package configures another package's module only once that edge is allowed", async () => {
    const root = projectWith(
      {},
      {
        'node_modules/acme/deploy.ts': `'use hira';
import * as other from 'other';
export class Input {}
export function config(input: Input, next: other.Input) {}`,
        'node_modules/other/package.json': { name: 'other', type: 'module', exports: './tool.ts' },
        'node_modules/other/tool.ts':
          "'use hira';\nexport class Input {}\nexport function config(input: Input) { console.log('tool ran'); }",
      },
    );
    const refused = await hira(root, 'build');
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('+ USES "other#tool"') });
    expect(refused.stderr).not.toContain('tool ran');
    await hira(root, `allow ${id}`);
    expect(await hira(root, 'build')).toMatchObject({ code: 0, stderr: expect.stringContaining('tool ran') });
    await hira(root, `deny ${id}`);
    expect(await hira(root, 'build')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('HIRA_USE_DENIED'),
    });
  });

  test('a module named like a wildcard is allowed by itself alone', async () => {
    const root = projectWith(requests, {
      'node_modules/acme/deploy.ts': `'use hira';
import * as other from 'other';
export class Input {}
export function config(input: Input, next: other.Input) {}`,
      'node_modules/other/package.json': { name: 'other', type: 'module', exports: './{a,b}.ts' },
      'node_modules/other/{a,b}.ts': component({}),
    });
    await hira(root, `allow ${id}`);
    expect(policyOf(root).allow).toEqual({ [id]: { USES: ['other#%7Ba,b%7D'] } });
  });
});

describe('hira review --interactive', () => {
  const requests = { FILES: ['hello.txt', 'docs/**'], ENV: ['A', 'B'] };

  test('asks about each undecided request, and asks again after an answer that does not fit', async () => {
    const root = projectWith(requests);
    const typed = ['what', 'a', 'p', '**', 'p', 'docs/*.md', 'D', 's', ''].join('\n');
    const { code, stdout } = await hira(root, 'review --interactive', { typed });
    expect(code).toBe(1);
    expect(stdout).toContain('lets it read these environment variables');
    expect(stdout).toContain('"**" is not a part of "docs/**"');
    expect(policyOf(root)).toEqual({
      allow: { [id]: { FILES: ['hello.txt', 'docs/*.md'] } },
      deny: { [id]: { ENV: ['A'] } },
    });
    expect((await hira(root, 'review -i', { typed: 'a\n' })).code).toBe(0);
  });

  test.each([
    ['a\nq\na\n', 1],
    ['a\n', 1],
    ['a\n\x03', 130],
  ])('keeps the answers so far after %j', async (typed, code) => {
    const root = projectWith(requests);
    expect((await hira(root, 'review -i', { typed })).code).toBe(code);
    expect(policyOf(root).allow).toEqual({ [id]: { FILES: ['hello.txt'] } });
  });

  // Node cannot open a pseudo-terminal by itself. util-linux's `script` can.
  const hasScript = spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout?.includes('util-linux');

  test.skipIf(!hasScript)('works on a real terminal', async () => {
    const root = projectWith({ ENV: ['A', 'B'] });
    const env = { PATH: process.env.PATH, TERM: 'xterm', NODE: process.execPath, BIN };
    const child = spawn('script', ['-qec', '"$NODE" "$BIN" review --interactive', '/dev/null'], {
      cwd: root,
      env,
    });
    onTestFinished(() => child.kill());
    const closed = once(child, 'close');
    let screen = '';
    child.stdout.on('data', (chunk) => (screen += chunk));
    for (const [index, answer] of ['a\r', 'd\r'].entries()) {
      await expect.poll(() => screen.split('[q]uit?').length, { timeout: 30_000 }).toBeGreaterThan(index + 1);
      child.stdin.write(answer);
    }
    expect(await closed).toEqual([0, null]);
    expect(screen).toContain('\x1b[32m✓ allowed');
    expect(policyOf(root)).toEqual({ allow: { [id]: { ENV: ['A'] } }, deny: { [id]: { ENV: ['B'] } } });
  });
});
