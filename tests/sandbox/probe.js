import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'rolldown';
import { HOME } from '../../src/home.ts';

/** Runs code in a Node process of its own, with `Sandbox` and `jobOf` in scope. */
export async function probe(code, flags = []) {
  mkdirSync(join(HOME, '.tmp'), { recursive: true });
  const folder = mkdtempSync(join(HOME, '.tmp', 'probe-'));
  try {
    const input = {
      sandbox: join(HOME, 'src/sandbox/sandbox.ts'),
      jobs: join(HOME, 'tests/sandbox/jobs.js'),
    };
    await build({ input, platform: 'node', output: { dir: folder } });
    const script = `import { Sandbox } from './sandbox.js'; import { jobOf } from './jobs.js'; ${code}`;
    const args = [...flags, '--input-type=module', '--eval', script];
    return await promisify(execFile)(process.execPath, args, { cwd: folder, timeout: 50_000 });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
