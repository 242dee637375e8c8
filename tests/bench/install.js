import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

// hira is copied in, as from a tarball. Through a link it would load the repository's Vite beside this one.
const repo = join(import.meta.dirname, '../..');
const target = join(import.meta.dirname, 'node_modules/hira');
const { files } = JSON.parse(readFileSync(join(repo, 'package.json'), 'utf8'));
rmSync(target, { recursive: true, force: true });
for (const name of ['package.json', ...files])
  cpSync(join(repo, name), join(target, name), { recursive: true });
