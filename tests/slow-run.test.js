import { test } from 'vitest';
import { BUNDLERS } from './helpers/bundlers.js';
import { createProject } from './helpers/project.js';

test.concurrent.for(BUNDLERS)(
  '%s names a module that runs for over two seconds',
  async ([, build], { expect, onTestFinished }) => {
    const project = createProject(
      { 'src/main.ts': `export namespace endless { 'use hira'; export function config() { for (;;); } }` },
      { keep: true },
    );
    onTestFinished(project.remove);
    const { infos, diagnostics } = await build(project, {
      options: { limits: { timeMs: 3000 } },
      config: { logLevel: 'info' },
    });
    expect(infos.filter((line) => line.includes('src/main.ts#endless is still running'))).toHaveLength(1);
    expect(diagnostics).toMatchObject([{ code: 'HIRA_TIME_LIMIT' }]);
  },
);
