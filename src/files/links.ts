import { readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

const MAX_LINKS = 40;

/** The `code` of an error from the file system. Any other error is thrown on. */
export function codeOf(error: unknown): string {
  const { code } = error as { code?: unknown };
  if (typeof code !== 'string') throw error;
  return code;
}

/** Whether an error from the file system says that there is no such file. */
export function isMissing(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes(codeOf(error));
}

/** Where an absolute path leads, in the disk's own spelling, even if nothing is there. */
export function followLinks(file: string, linksLeft = MAX_LINKS): string {
  try {
    return realpathSync.native(file);
  } catch (error) {
    if (!isMissing(error) || linksLeft === 0 || dirname(file) === file) throw error;
  }
  const folder = followLinks(dirname(file), linksLeft);
  const place = join(folder, basename(file));
  let target: string;
  try {
    target = readlinkSync(place);
  } catch {
    return place;
  }
  return followLinks(resolve(folder, target), linksLeft - 1);
}
