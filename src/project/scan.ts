import { readFileSync } from 'node:fs';
import picomatch from 'picomatch';
import { escapePath, globSync } from 'tinyglobby';
import type { Config } from '../config/options.ts';
import { fromKey, isInstalled, isUnder, type PathKey } from '../files/paths.ts';
import { isUtf16 } from '../files/text.ts';
import type { World } from '../inputs/world.ts';
import { DIRECTIVE, isScript, mayHoldDirective } from '../parse/directive.ts';

const NEEDLE = Buffer.from(DIRECTIVE);
// Without its last byte, the little-endian spelling is also found in big-endian text.
const WIDE_NEEDLE = Buffer.from(DIRECTIVE, 'utf16le').subarray(0, -1);

type Matcher = (key: PathKey) => boolean;

function matcher(patterns: string[], dot: boolean): Matcher {
  let match: Matcher | undefined;
  const plain = patterns.map((pattern) => pattern.replace(/^\.\//, ''));
  // `**` does not climb, so a file outside the root is also tried without its `../`.
  return (key) =>
    plain.length > 0 &&
    [key, key.replace(/^(?:\.\.\/)+/, '')].some((one) => (match ??= picomatch(plain, { dot }))(one));
}

/** Finds the files under `scan` that hold modules, and keeps that list up to date. */
export class Scanner {
  /** The scripts under `scan` that are in UTF-16, which bundlers cannot read. */
  readonly wide = new Set<PathKey>();
  readonly #world: World;
  readonly #config: Config;
  readonly #isIncluded: Matcher;
  readonly #isExcluded: Matcher;
  /** By the path that the scan came by, which may lead through a link. */
  #found?: Map<PathKey, PathKey>;

  constructor(world: World) {
    this.#world = world;
    this.#config = world.config;
    this.#isIncluded = matcher(world.config.include, true);
    this.#isExcluded = matcher(world.config.exclude, true);
  }

  /** Whether `include` and `exclude` let hira look at a file. */
  includes(key: PathKey): boolean {
    return (this.#config.include.length === 0 || this.#isIncluded(key)) && !this.#isExcluded(key);
  }

  files(): Set<PathKey> {
    if (!this.#found) {
      const { root, scan, outDir } = this.#config;
      this.#found = new Map();
      this.wide.clear();
      const ignore = ['**/node_modules/**', `${escapePath(outDir)}/**`];
      for (const key of globSync(scan, { cwd: root, ignore })) this.#examine(key);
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

  #read(key: PathKey): Buffer | undefined {
    try {
      return readFileSync(fromKey(this.#config.root, key));
    } catch {
      // It has just been deleted, or the bundler will say what is wrong with it.
      return undefined;
    }
  }

  #examine(key: PathKey): void {
    const bytes = isScript(key) && this.includes(key) ? this.#read(key) : undefined;
    if (!bytes) return;
    const isWide = isUtf16(bytes);
    if (isWide) this.wide.add(key);
    if (
      isWide ? !bytes.includes(WIDE_NEEDLE) : !bytes.includes(NEEDLE) || !mayHoldDirective(bytes.toString())
    )
      return;
    const real = this.#world.keyOf(key);
    this.#world.offer(real, bytes);
    this.#found!.set(key, real);
  }
}
