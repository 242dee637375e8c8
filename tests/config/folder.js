import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

class Link {
  constructor(target) {
    this.target = target;
  }
}

/** Stands for a link to a path of the same folder, or to an absolute one. */
export const link = (target) => new Link(target);

/** Writes text and bytes as they are, and anything else as JSON. */
export function write(root, files) {
  for (const [path, content] of Object.entries(files)) {
    const file = join(root, path);
    mkdirSync(dirname(file), { recursive: true });
    if (content instanceof Link) symlinkSync(resolve(root, content.target), file, 'junction');
    else if (typeof content === 'string' || content instanceof Uint8Array) writeFileSync(file, content);
    else writeFileSync(file, JSON.stringify(content));
  }
}

/** A folder with these files, which lasts as long as the test. */
export function folderOf(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'hira é ')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  write(root, files);
  return root;
}
