import type { Config } from '../config/options.ts';
import { isInstalled, isUnder, type PathKey } from '../files/paths.ts';
import { isUtf16 } from '../files/text.ts';
import type { World } from '../inputs/world.ts';
import { DIRECTIVE, isScript, mayHoldDirective } from '../parse/directive.ts';
import type { Globs } from './globs.ts';
import { createPeeker, plainFolder, walk } from './walk.ts';

const NEEDLE = Buffer.from(DIRECTIVE);
// Without its last byte, the little-endian spelling is also found in big-endian text.
const WIDE_NEEDLE = Buffer.from(DIRECTIVE, 'utf16le').subarray(0, -1);

/** What the scanner needs for a config's globs. The usual config needs nothing. */
export async function loadGlobs(config: Config): Promise<Globs | undefined> {
  const isPlain = config.include.length + config.exclude.length === 0 && config.scan.every(plainFolder);
  return isPlain ? undefined : (await import('./globs.ts')).globsOf(config);
}

/** Finds the files under `scan` that hold modules, and keeps that list up to date. */
export class Scanner {
  /** The scripts under `scan` that are in UTF-16, which bundlers cannot read. */
  readonly wide = new Set<PathKey>();
  readonly #world: World;
  readonly #config: Config;
  readonly #globs?: Globs;
  readonly #read: (key: PathKey) => Buffer | undefined;
  /** By the path that the scan came by, which may lead through a link. */
  #found?: Map<PathKey, PathKey>;

  constructor(world: World, globs?: Globs) {
    this.#world = world;
    this.#config = world.config;
    this.#globs = globs;
    this.#read = createPeeker(world.config.root);
  }

  /** Whether `include` and `exclude` let hira look at a file. */
  includes(key: PathKey): boolean {
    return this.#globs?.includes(key) ?? true;
  }

  files(): Set<PathKey> {
    if (!this.#found) {
      const { root, scan, outDir } = this.#config;
      this.#found = new Map();
      this.wide.clear();
      if (this.#globs) for (const key of this.#globs.scan()) this.#examine(key);
      for (const pattern of this.#globs ? [] : scan) {
        walk(
          root,
          plainFolder(pattern)!,
          (folder) => isUnder(outDir, folder),
          (key, isReal) => this.#examine(key, isReal),
        );
      }
    }
    return new Set(this.#found.values());
  }

  /** Takes note of a file that was created, edited or deleted. Returns whether `files` may have changed. */
  changed(key: PathKey): boolean {
    if (!this.#found || isInstalled(key) || isUnder(this.#config.outDir, key)) return !this.#found;
    const wasFound = this.#found.delete(key);
    if (this.wide.delete(key) || wasFound) {
      this.#examine(key);
      return wasFound !== this.#found.has(key);
    }
    // Only a new scan knows for sure whether `scan` covers a file, and only a file with modules is worth one.
    const bytes = isScript(key) ? this.#read(key) : undefined;
    if (bytes?.includes(NEEDLE) || (bytes && isUtf16(bytes))) this.refresh();
    return !this.#found;
  }

  /** Makes the next `files` scan again. */
  refresh(): void {
    this.#found = undefined;
  }

  #examine(key: PathKey, isReal: boolean = false): void {
    const bytes = isScript(key) && this.includes(key) ? this.#read(key) : undefined;
    if (!bytes) return;
    const isWide = isUtf16(bytes);
    if (isWide) this.wide.add(key);
    if (
      isWide ? !bytes.includes(WIDE_NEEDLE) : !bytes.includes(NEEDLE) || !mayHoldDirective(bytes.toString())
    )
      return;
    const real = isReal ? key : this.#world.keyOf(key);
    // A link must not bring back a file that is left out under its own name.
    if (real !== key && (!this.includes(real) || isUnder(this.#config.outDir, real))) return;
    this.#world.offer(real, Buffer.from(bytes));
    this.#found!.set(key, real);
  }
}
