import { describe, expect, test } from 'vitest';
import { jobOf, scriptOf } from './jobs.js';
import { run, sandbox, valueOf } from './run.js';

const appender = (body) => ({ body, takes: ['L0AppendFile'], declared: { FILES: ['hello.txt'] } });

describe('a run', () => {
  test('gives back exact outputs', async () => {
    const value = await valueOf(
      `await null; return [-0, 2n ** 70n, new Map([[1, '\\ud800é😀']]), '\ud800'];`,
    );
    expect(value).toEqual([-0, 2n ** 70n, new Map([[1, '\ud800é😀']]), '\ud800']);
  });

  test('stamps an effect with the module that made the call', async () => {
    const { effects } = await run([{ body: '' }, appender(`appendFile.append('hello.txt', '', 'hi');`)]);
    expect(effects).toMatchObject([{ by: 'parts#part1' }]);
  });

  test('ends at a denial, whatever the module catches, and keeps no effect', async () => {
    const body = `appendFile.append('hello.txt', '', 'hi');
      try { appendFile.append('other.txt', '', 'hi'); } catch {} finally { for (;;); }`;
    const result = await run([appender(body)]);
    expect(result).toMatchObject({ effects: [], value: undefined, reports: [{ step: 0 }] });
    expect(result.reports[0].diagnostic.message).toContain('other.txt');
    expect(result.reports[0].stack).toContain(`${jobOf([appender(body)]).scripts.at(-1).hash}:3:`);
  });

  test('finishes the step that reports an error, and starts no other', async () => {
    const { reports, outputs } = await run([
      { body: `core.compilerError('one', { field: 'region' }); core.compilerWarning('two');` },
      { body: `core.compilerError('three');` },
    ]);
    expect(reports).toMatchObject([{ field: 'region', stack: expect.stringMatching(/:2:\d+/) }, { step: 0 }]);
    expect(outputs).toBeUndefined();
  });

  test('names the path of an argument that cannot cross', async () => {
    const { reports } = await run([appender(`appendFile.mergeJson('hello.txt', { a: [() => {}] });`)]);
    expect(reports[0].diagnostic.message).toContain('(argument 2 of mergeJson).a[0] is a function');
  });

  test('reports a promise that never settles', async () => {
    expect((await run(`await new Promise(() => {});`)).codes).toEqual(['HIRA_NEVER_SETTLES']);
  });

  test('reports a rejection that nobody handles, and only that', async () => {
    const { reports, outputs } = await run(`(async () => { await 0; throw new Error('lost'); })();`);
    expect(reports[0].diagnostic.message).toBe('src/a.ts#a threw Error: lost');
    expect(outputs).toBeUndefined();
    expect(await valueOf(`const late = Promise.reject(1); await 0; return late.catch((n) => n + 1);`)).toBe(
      2,
    );
  });

  test('reports a script that does not compile, with its place', async () => {
    const job = jobOf(`const a = 1;\n  const b = @;`);
    const { reports } = await sandbox.run(job);
    expect(reports).toMatchObject([{ diagnostic: { code: 'HIRA_ENGINE_SYNTAX' } }]);
    expect(reports[0].stack).toMatch(new RegExp(`at ${job.scripts.at(-1).hash}:3:\\d+`));
  });

  test('reports a script that throws while it is invoked', async () => {
    const { reports } = await run('', { scripts: [scriptOf(`throw new RangeError('early');`)] });
    expect(reports.map(({ diagnostic }) => diagnostic.message)).toEqual([
      'src/a.ts#a threw RangeError: early',
    ]);
  });
});

describe('the guest', () => {
  test('has stack traces in the format of V8, without the prelude', async () => {
    const body = `const down = (n) => (n ? [down(n - 1)][0] : new TypeError('deep').stack); return down(40);`;
    const [header, ...frames] = (await valueOf(body)).split('\n');
    expect(header).toBe('TypeError: deep');
    expect(
      frames.filter((frame) => frame.includes(`at down (${jobOf(body).scripts.at(-1).hash}:2:`)),
    ).toHaveLength(41);
    expect(frames.join()).not.toContain('prelude');
  });

  test('has weak references that outlast every collection', async () => {
    const body = `const calls = []; const registry = new FinalizationRegistry((held) => calls.push(held));
      const token = {}; registry.register({}, 'held', token);
      const reference = new WeakRef({ a: 1 }); await 0;
      return [reference.deref(), calls, registry.unregister(token), registry.unregister(token), String(reference)];`;
    expect(await valueOf(body)).toEqual([{ a: 1 }, [], true, false, '[object WeakRef]']);
  });

  test('prints the source of its own functions, and none of a built-in', async () => {
    const [own, builtIn] = await valueOf(
      `return [String(function add(a, b) { return a + b; }), String(Map)];`,
    );
    expect(own).toBe('function add(a, b) { return a + b; }');
    expect(builtIn).toContain('[native code]');
  });
});
