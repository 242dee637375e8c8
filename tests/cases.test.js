import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BUNDLERS } from './helpers/bundlers.js';
import { CASES, loadCase, transcriptOf } from './helpers/cases.js';

// A case is a project and `expected.txt`: what its bundle prints and what it generates, or its errors.
// Code that must never reach the bundle holds the word BUILD_TIME.
describe.each(BUNDLERS)('%s', (_, build) => {
  test.each(readdirSync(CASES))('%s', async (name) => {
    const project = loadCase(name);
    const outcome = await build(project);
    await expect(await transcriptOf(project, outcome)).toMatchFileSnapshot(join(CASES, name, 'expected.txt'));
    expect(outcome.code ?? '').not.toMatch(/BUILD_TIME|^\s*['"]use hira/m);
  });
});
