import { afterAll } from 'vitest';
import { Sandbox } from '../../src/sandbox/sandbox.ts';
import { decode } from '../../src/values/codec.ts';
import { jobOf } from './jobs.js';

/** The sandbox of one test file. */
export const sandbox = new Sandbox();
afterAll(() => sandbox.close());

/**
 * Runs `body` as the body of an async `config` that takes `core`. What it returns is the result's `value`,
 * and `codes` lists the codes of the reports. `overrides` are fields of the job.
 */
export async function run(body, overrides) {
  const result = await sandbox.run(jobOf(body, overrides));
  return {
    ...result,
    value: result.outputs === undefined ? undefined : decode(result.outputs),
    codes: result.reports.map(({ diagnostic }) => diagnostic.code),
  };
}

/** What `body` returns. A report is thrown as an error. */
export async function valueOf(body, overrides) {
  const { value, reports } = await run(body, overrides);
  if (reports.length > 0) throw new Error(`${reports[0].diagnostic.message}\n${reports[0].stack ?? ''}`);
  return value;
}
