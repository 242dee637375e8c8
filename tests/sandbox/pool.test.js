import { describe, expect, test, vi } from 'vitest';
import { SentScripts } from '../../src/sandbox/pool/sent-scripts.ts';
import { Sandbox } from '../../src/sandbox/sandbox.ts';
import { jobOf } from './jobs.js';
import { probe } from './probe.js';
import { run, sandbox, valueOf } from './run.js';

describe('the pool', () => {
  test('gives each job of a batch its own result, also after a failure in it', async () => {
    const numbers = Array.from({ length: 150 }, (_, n) => n);
    const results = await Promise.all(numbers.map((n) => run(n % 50 === 7 ? `throw 1;` : `return ${n};`)));
    expect(results.map(({ value }) => value)).toEqual(numbers.map((n) => (n % 50 === 7 ? undefined : n)));
  });

  test('finishes the jobs around a stuck one, calls it slow once, and cancels it', async () => {
    const endless = jobOf('for (;;);');
    const [onSlow, onOtherSlow] = [vi.fn(), vi.fn()];
    const before = valueOf('return 1;');
    const stuck = sandbox.run(endless, onSlow);
    const after = sandbox.run(jobOf('return 2;'), onOtherSlow);
    expect([await before, (await after).outputs]).toEqual([1, '2']);
    await vi.waitFor(() => expect(onSlow).toHaveBeenCalled(), 10_000);
    sandbox.cancel(endless, 'edited');
    await expect(stuck).rejects.toBe('edited');
    expect(await valueOf('return 3;')).toBe(3);
    expect([onSlow.mock.calls.length, onOtherSlow.mock.calls.length]).toEqual([1, 0]);
  });

  test('rejects a job that is cancelled before it starts', async () => {
    const job = jobOf('');
    const cancelled = sandbox.run(job);
    sandbox.cancel(job, 'late');
    await expect(cancelled).rejects.toBe('late');
  });

  test('rejects what is unfinished when it closes, and starts again', async () => {
    const own = new Sandbox();
    const rejected = expect(own.run(jobOf('for (;;);'))).rejects.toThrow('closed');
    await own.close();
    await rejected;
    expect((await own.run(jobOf('return 1;'))).outputs).toBe('1');
    await own.close();
  });

  test("lets the process end, prints nothing, and ignores the parent's flags", async () => {
    const code = `
      new Sandbox().warm();
      const sandbox = new Sandbox();
      const results = await Promise.all(Array.from({ length: 20 }, () => sandbox.run(jobOf('return 1;'))));
      console.log(results.length);`;
    const preload = `data:text/javascript,import { isMainThread } from 'node:worker_threads'; if (!isMainThread) throw 1;`;
    expect(await probe(code, ['--import', preload])).toEqual({ stdout: '20\n', stderr: '' });
  });
});

describe('the scripts that a worker was sent', () => {
  const script = (hash) => ({ hash, code: 'x'.repeat(800) });
  const admit = (sent, ...hashes) => {
    const { scripts, forget } = sent.admit(hashes.map(script), new Map());
    return { sent: [...scripts.keys()], forget };
  };

  test('sends a script once, and drops the one that has been unused for longest', () => {
    const sent = new SentScripts(3000);
    expect(admit(sent, 'library', 'a', 'library')).toEqual({ sent: ['library', 'a'], forget: [] });
    expect(admit(sent, 'library', 'b')).toEqual({ sent: ['b'], forget: [] });
    expect(admit(sent, 'library', 'c')).toEqual({ sent: ['c'], forget: ['a'] });
    expect(admit(sent, 'a')).toEqual({ sent: ['a'], forget: ['b'] });
  });

  test('keeps all that the present batch needs', () => {
    expect(admit(new SentScripts(1), 'a', 'b')).toEqual({ sent: ['a', 'b'], forget: [] });
  });
});
