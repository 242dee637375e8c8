import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { REPO } from './project.js';

/** What TypeScript 7, or 6, prints for a project: nothing if it is sound. */
export function tsc(project, args = [], version = 7) {
  const bin = join(REPO, 'node_modules', version === 7 ? 'typescript-7' : 'typescript', 'bin/tsc');
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [bin, '--pretty', 'false', ...args],
      { cwd: project.root },
      (error, stdout, stderr) => resolve(stdout + stderr || (error?.message ?? '')),
    );
  });
}
