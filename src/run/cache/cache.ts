import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isError } from '../../diagnostics/diagnostic.ts';
import { fromKey, type PathKey } from '../../files/paths.ts';
import { canLast, type FileResult } from '../result.ts';
import { BytesCache } from './bytes-cache.ts';
import { DescriptionCache } from './description-cache.ts';
import { pack, unpack } from './pack.ts';
import { readSealed, writeSealed } from './sealed.ts';
import { TaskCache } from './task-cache.ts';

const MAX_LENGTH = 64 * 2 ** 20;

/** A failure may not happen again. */
function isWorthKeeping({ diagnostics, runs }: FileResult): boolean {
  return !diagnostics.some(isError) && runs.every(canLast);
}

/** The last result of each file, fresh or not: the caller checks its trace. */
export class Cache {
  readonly tasks: TaskCache;
  readonly descriptions: DescriptionCache;
  /** That of installed files, by the script's hash. */
  readonly bytecode: BytesCache;
  readonly #root: string;
  readonly #file: string | undefined;
  readonly #used = new Set<PathKey>();
  #loaded?: Map<PathKey, FileResult>;
  #isDirty = false;

  /** Without a folder it lives in memory alone. */
  constructor(root: string, folder: string | undefined) {
    this.#root = root;
    this.#file = folder && join(folder, 'results.pack');
    this.tasks = new TaskCache(root, folder);
    this.descriptions = new DescriptionCache(folder);
    this.bytecode = new BytesCache(folder && join(folder, 'bytecode.pack'));
  }

  get #results(): Map<PathKey, FileResult> {
    return (this.#loaded ??= new Map(this.#read().map((result) => [result.file, result])));
  }

  get(file: PathKey): FileResult | undefined {
    this.#used.add(file);
    return this.#results.get(file);
  }

  set(result: FileResult): void {
    this.#results.set(result.file, result);
    this.#isDirty = true;
  }

  save(): void {
    this.tasks.save();
    this.descriptions.save();
    this.bytecode.save();
    if (!this.#isDirty || !this.#file) return;
    this.#isDirty = false;
    const all = [...this.#results.values()].filter(isWorthKeeping);
    // What this process did not need is the first to go when the pack is full.
    const idle = all.filter(({ file }) => !this.#used.has(file) && existsSync(fromKey(this.#root, file)));
    const used = all.filter(({ file }) => this.#used.has(file));
    writeSealed(this.#file, () => pack([...used, ...idle], MAX_LENGTH));
  }

  #read(): FileResult[] {
    return (this.#file && readSealed(this.#file, unpack)) || [];
  }
}
