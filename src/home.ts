import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findHome(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'hira.schema.json')) && folder !== dirname(folder))
    folder = dirname(folder);
  return folder;
}

/** The folder of the running hira package, whether this code runs from `src` or from `dist`. */
export const HOME: string = findHome();
