import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import type { Config } from '../config/options.ts';
import { isError } from '../diagnostics/diagnostic.ts';
import { fromKey, type PathKey } from '../files/paths.ts';
import { HOME } from '../home.ts';
import type { FileResult } from '../project/result.ts';
import { pack, unpack } from './pack.ts';

const MAX_LENGTH = 64 * 2 ** 20;
const PACK = 'results.pack';
const STRAY_AFTER_MS = 60_000;

/** A digest of all of hira's own code and its engine, written by the build. */
export function version(): string {
  return readFileSync(join(HOME, 'dist/fingerprint'), 'latin1').trim();
}

/** A failure may not happen again, and the time will not be the same again. */
function isWorthKeeping({ diagnostics, runs }: FileResult): boolean {
  return (
    !diagnostics.some(isError) &&
    !runs.some(({ reads }) => reads.some(({ key }) => key.startsWith('clock\0')))
  );
}

/**
 * The last result of each file, fresh or not: the caller checks its trace. The cache is disposable, so
 * no trouble in reading or writing it is an error.
 */
export class Cache {
  readonly #root: string;
  readonly #folder: string | undefined;
  readonly #used = new Set<PathKey>();
  #loaded?: Map<PathKey, FileResult>;
  #isDirty = false;

  /** One that is not `persistent` lives in memory alone. */
  constructor({ root, cacheDir }: Config, persistent: boolean) {
    this.#root = root;
    this.#folder = persistent ? fromKey(root, cacheDir) : undefined;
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
    if (!this.#isDirty || !this.#folder) return;
    this.#isDirty = false;
    const all = [...this.#results.values()].filter(isWorthKeeping);
    // What this process did not need is the first to go when the pack is full.
    const idle = all.filter(({ file }) => !this.#used.has(file) && existsSync(fromKey(this.#root, file)));
    const temporary = join(this.#folder, `${PACK}.${process.pid}-${threadId}.tmp`);
    try {
      mkdirSync(this.#folder, { recursive: true });
      this.#removeStrays(this.#folder);
      writeFileSync(
        temporary,
        pack([...all.filter(({ file }) => this.#used.has(file)), ...idle], version(), MAX_LENGTH),
      );
      renameSync(temporary, join(this.#folder, PACK));
    } catch {
      if (existsSync(temporary)) rmSync(temporary, { force: true });
    }
  }

  #removeStrays(folder: string): void {
    for (const name of readdirSync(folder)) {
      const path = join(folder, name);
      if (name.startsWith(`${PACK}.`) && Date.now() - statSync(path).mtimeMs > STRAY_AFTER_MS) rmSync(path);
    }
  }

  #read(): FileResult[] {
    try {
      return this.#folder ? unpack(readFileSync(join(this.#folder, PACK)), version()) : [];
    } catch {
      return [];
    }
  }
}
