import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../helpers/packed.js';
import { REPO } from '../helpers/project.js';

const REQUIREMENTS = join(import.meta.dirname, 'requirements.txt');
const VENV = join(REPO, '.tmp/cloud-venv');

/** The path of a program in the suite's virtual environment, which is set up when it is first needed. */
export function pythonTool(name) {
  const stamp = join(VENV, 'installed.txt');
  const wanted = readFileSync(REQUIREMENTS, 'utf8');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
    mkdirSync(VENV, { recursive: true });
    run(REPO, 'python3', ['-m', 'venv', VENV]);
    run(REPO, join(VENV, 'bin/pip'), ['install', '--quiet', '--requirement', REQUIREMENTS]);
    writeFileSync(stamp, wanted);
  }
  return join(VENV, 'bin', name);
}
