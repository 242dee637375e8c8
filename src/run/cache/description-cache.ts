import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { digest } from '../../files/hash.ts';
import { isInstalled, type PathKey } from '../../files/paths.ts';
import type { SourceFile } from '../../parse/model.ts';
import type { Describe } from '../../split/sources.ts';
import { BytesCache } from './bytes-cache.ts';

/** The descriptions of installed files, so that a build after an edit does not parse its libraries again. */
export class DescriptionCache {
  readonly #stored: BytesCache | undefined;

  constructor(folder: string | undefined) {
    if (folder) this.#stored = new BytesCache(join(folder, 'descriptions.pack'));
  }

  /** What `describe` gives for a file. It must depend on nothing but the key and the text. */
  get(key: PathKey, text: string, describe: Describe): SourceFile {
    if (!this.#stored || !isInstalled(key) || key.endsWith('.json')) return describe(key, text);
    const name = `${digest(text)} ${key}`;
    const known = this.#stored.get(name);
    if (known) return { ...deserialize(known), text };
    const file = describe(key, text);
    // A module refers back to its file, text and all.
    if (file.modules.length === 0) this.#stored.set(name, serialize({ ...file, text: '' }));
    return file;
  }

  save(): void {
    this.#stored?.save();
  }
}
