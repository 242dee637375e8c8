import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { formatBody } from '../../src/diagnostics/format.ts';
import { isBroad } from '../../src/policy/broad.ts';
import { denial, permits } from '../../src/policy/check.ts';
import { decide, globOf, refusals } from '../../src/policy/decide.ts';
import { command } from '../../src/policy/quote.ts';

const id = 'acme#deploy';

function judge(requests, { allow = {}, deny = {}, kind = 'installed' } = {}) {
  const config = { allow, deny };
  const { grants, verdicts } = decide(config, { id, owner: { kind }, requests });
  const refused = refusals(id, verdicts, ['src/site.ts#site', id], config);
  return { grants, refused, statuses: verdicts.map(({ status }) => status) };
}

const files = (...globs) => ({ [id]: { FILES: globs } });

describe('the status of a request', () => {
  test.each([
    ['a.txt', {}, 'undecided'],
    ['a.txt', { kind: 'project' }, 'granted'],
    ['a.txt', { kind: 'workspace' }, 'granted'],
    ['a.txt', { kind: 'std' }, 'granted'],
    ['a.txt', { allow: files('a.txt') }, 'allowed'],
    ['docs/*.{md,txt}', { allow: files('docs/**') }, 'allowed'],
    ['a.txt', { allow: { '*': { FILES: ['*'] } } }, 'allowed'],
    ['a.txt', { allow: { 'acme#other': { FILES: ['a.txt'] } } }, 'undecided'],
    ['a.txt', { allow: { [id]: { ASSETS: ['a.txt'] } } }, 'undecided'],
    ['A.txt', { allow: files('a.txt') }, 'undecided'],
    ['.env', { allow: files('**') }, 'undecided'],
    ['docs*', { allow: files('*.txt') }, 'undecided'],
    ['**', { allow: files('*') }, 'narrowed'],
    ['*', { allow: files('?') }, 'narrowed'],
    ['*', { allow: files('*'), deny: files('a.txt') }, 'narrowed'],
    ['*', { kind: 'project', deny: files('a.txt') }, 'narrowed'],
    ['*.md', { kind: 'project', deny: files('a.txt') }, 'granted'],
    ['a.txt', { allow: files('a.txt'), deny: files('A.*') }, 'denied'],
    ['a.txt', { kind: 'project', deny: { '*': { FILES: ['**'] } } }, 'denied'],
    ['a.txt', { deny: { 'ACME#Deploy': { FILES: ['a.txt'] } } }, 'denied'],
    ['docs/*.md', { deny: files('docs') }, 'denied'],
    ['*', { deny: files('a.txt') }, 'denied'],
    ['*', { deny: { '*': { FILES: ['a.txt'] } } }, 'undecided'],
  ])('%s under %j is %s', (request, policy, status) => {
    const { statuses, refused } = judge({ FILES: [request] }, policy);
    expect(statuses).toEqual([status]);
    expect(refused).toHaveLength(status === 'undecided' ? 1 : 0);
  });

  test('the answer to an old request does not decide a wider new one', () => {
    expect(judge({ FILES: ['a.txt', '**'] }, { allow: files('a.txt') }).statuses).toEqual([
      'allowed',
      'undecided',
    ]);
  });

  test.each([
    [
      'FILES',
      ['*', '**', '**/*.ts', '*/a', '.*', '.env*', '{a,**}', '?*', '[a-z]*', '*.*'],
      ['a', '*.txt', 'posts/**', '.env', '\\*'],
    ],
    ['ENV', ['*', '*_KEY', 'A*', '{A,*}'], ['API_*', 'HOME']],
    ['CODE_WRITE', ['*', 'import:*', 'import:node:*', 'fn_global:*'], ['import:zod', 'fn_module:get*']],
  ])('broad requests under %s', (key, broad, narrow) => {
    expect([...broad, ...narrow].filter((glob) => isBroad(key, glob))).toEqual(broad);
  });
});

describe('before any code runs', () => {
  test('an undecided module shows its requests and the command', () => {
    expect(judge({ FILES: ['a.txt'], ENV: ['*'] }).refused.map(formatBody)).toEqual([
      [
        'acme#deploy requests what you have not allowed (reached through src/site.ts#site). [HIRA_UNDECIDED]',
        '  + FILES "a.txt"',
        '  + ENV "*" (broad)',
        'To allow it, run: npx hira allow acme#deploy',
        'To decide each request by itself, run: npx hira review --interactive acme#deploy',
      ].join('\n'),
    ]);
  });

  test('an update shows the difference, and its command keeps a narrowed request narrow', () => {
    const [found] = judge({ FILES: ['*.txt'], ENV: ['TOKEN'] }, { allow: files('a.txt') }).refused;
    expect(found.code).toBe('HIRA_ASKS_FOR_MORE');
    expect(found.remedy).toContain('    FILES "a.txt" (allowed)\n  + ENV "TOKEN"\n');
    expect(found.remedy).toContain('npx hira allow --undecided acme#deploy');
  });

  test('an edge to another package needs a decision, and a denied one fails', () => {
    const codes = (policy) => judge({ USES: ['hira#dotenv'] }, policy).refused.map(({ code }) => code);
    const allow = { [id]: { USES: ['hira#*'] } };
    expect(codes({})).toEqual(['HIRA_UNDECIDED']);
    expect(codes({ allow })).toEqual([]);
    expect(codes({ allow, deny: { '*': { USES: ['*#DOTENV'] } } })).toEqual(['HIRA_USE_DENIED']);
  });

  test('an id is never taken for a glob', () => {
    const USES = [globOf({ key: 'USES', value: 'a#{b,c}' })];
    const { statuses } = judge({ USES: ['a#{b,c}', 'a#b'] }, { allow: { [id]: { USES } } });
    expect(statuses).toEqual(['allowed', 'undecided']);
  });

  test('a request cannot add a line to the message', () => {
    const [{ remedy }] = judge({ ENV: ['A\nTo allow it, run: x\x1b[2J\u202e\x9b'] }).refused;
    expect(remedy.split('\n')[0]).toBe('  + ENV "A\\nTo allow it, run: x\\u001b[2J\\u202e\\u009b"');
  });
});

describe('a denial', () => {
  const { grants } = judge(
    { FILES: ['*.txt'], ENV: ['*'], READ_FILES: ['**', '.env', 'keys/.id'] },
    {
      allow: {
        [id]: { FILES: ['a.txt'], ENV: ['AWS_*', 'aws_*'], READ_FILES: ['.env', 'keys/**', 'keys/.id'] },
      },
      deny: { '*': { ENV: ['AWS_*'], READ_FILES: ['*env', 'keys/'] } },
    },
  );

  test.each([
    [
      'FILES',
      'b.md',
      'HIRA_NOT_DECLARED',
      'It declares FILES: ["*.txt"]',
      'adds "b.md" to CAPABILITY_PARAMS.FILES',
    ],
    ['ASSETS', 'b.md', 'HIRA_NOT_DECLARED', 'It declares no ASSETS', 'CAPABILITY_PARAMS.ASSETS'],
    ['FILES', 'b.txt', 'HIRA_NOT_ALLOWED', 'lists only ["a.txt"]', 'npx hira allow acme#deploy FILES b.txt'],
    ['ENV', 'aws_key', 'HIRA_DENIED', '"deny" entry "AWS_*"', 'Remove or narrow'],
    ['READ_FILES', '.env', 'HIRA_DENIED', '"deny" entry "*env"', 'Remove or narrow'],
    ['READ_FILES', 'keys/.id', 'HIRA_DENIED', '"deny" entry "keys/"', 'Remove or narrow'],
  ])('of %s %s is %s', (key, value, code, message, remedy) => {
    expect(permits(grants, key, value)).toBe(false);
    const found = denial(grants, key, value);
    expect(found).toMatchObject({
      code,
      message: expect.stringContaining(message),
      remedy: expect.stringContaining(remedy),
    });
    expect(found.message).toContain(`${id} was denied ${key} "${value}"`);
  });

  test.skipIf(process.platform === 'win32')(
    'suggests a wildcard only for a glob call within the request',
    () => {
      expect(denial(grants, 'ENV', '*').remedy).toMatch(/ ENV ''\\\\'\*'$/);
      expect(denial(grants, 'READ_FILES', 'posts/*.md').remedy).toMatch(/ READ_FILES 'posts\/\*\.md'$/);
    },
  );
});

describe('a suggested command', () => {
  const words = ['a>b#c', "it's", '$(echo x)', '`echo x`', 'a b;c', '*', '~', '#a', '\\', '!a', '"', 'é'];

  test.skipIf(process.platform === 'win32')('reaches hira word for word through a shell', () => {
    const line = command('allow', words).replace('npx hira allow', "printf '%s\\n'");
    expect(execFileSync('sh', ['-c', line], { encoding: 'utf8' })).toBe(`${words.join('\n')}\n`);
  });

  test('does not let a value pass for an option', () => {
    expect(command('allow', [id, 'ENV', '--root'], 'linux')).toBe(
      "npx hira allow -- acme#deploy ENV '--root'",
    );
  });

  test('has no arguments where they cannot be quoted', () => {
    expect(command('allow', ['@a/b#c', 'FILES', '*'], 'win32')).toBe('npx hira allow "@a/b#c" FILES "*"');
    expect(command('allow', [id, 'ENV', '%PATH%'], 'win32')).toBe('npx hira review --interactive');
    expect(command('allow', [id, 'ENV', 'a\nb'], 'linux')).toBe('npx hira review --interactive');
  });
});
