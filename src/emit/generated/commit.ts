import { chmodSync, mkdirSync, renameSync, unlinkSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { Config } from '../../config/options.ts';
import { generatedKey, OWN_PREFIX } from '../../files/check-path.ts';
import { digest } from '../../files/hash.ts';
import { fromKey, isUnder, type PathKey } from '../../files/paths.ts';
import { attempt, leavesUnder, prune, quietly, statsOf } from './disk.ts';
import { OutDir } from './out-dir.ts';
import { addClaim, checksum, JOURNAL, printRecord, type Claims } from './record.ts';
import type { Change } from './survey.ts';

const TEMPORARY = `${OWN_PREFIX}tmp.`;

export function reversed(changes: Change[]): Change[] {
  return changes.map(({ key, path, before, after }) => ({ key, path, before: after, after: before }));
}

/** Changes files, all or none. It is only used under the lock, whose `keep` it calls as it goes. */
export class Commit {
  readonly #config: Config;
  readonly #keep: () => void;

  constructor(config: Config, keep: () => void) {
    this.#config = config;
    this.#keep = keep;
  }

  /** Removes the temporary files of a build that was killed. */
  sweep(): void {
    const { root, outDir, dts } = this.#config;
    const strays = leavesUnder(root, outDir).filter((key) => posix.basename(key).startsWith(TEMPORARY));
    for (const key of dts ? [...strays, temporaryFor(dts)] : strays)
      if (statsOf(root, key)) this.#remove(key);
  }

  /**
   * The journal goes first, so that whatever a kill leaves, old or new, is known as hira's. Every new file is
   * then written in full before the first takes its place, so that a full disk changes nothing.
   */
  apply(changes: Change[], journal: Claims): void {
    const claims = new Map(journal);
    for (const { path, before, after } of changes)
      for (const bytes of [before, after])
        if (path !== undefined && bytes) addClaim(claims, path, checksum(bytes));
    const done: Change[] = [];
    try {
      if (claims.size > 0)
        this.#put([{ key: this.#journalKey(), after: printRecord({ claims, loaded: {} }) }], []);
      this.#put(changes, done);
    } catch (error) {
      this.#rollBack(done, claims, journal);
      throw error;
    }
  }

  /** Ends the journal. */
  finish(): void {
    if (statsOf(this.#config.root, this.#journalKey())) this.#remove(this.#journalKey());
  }

  #rollBack(done: Change[], claims: Claims, earlier: Claims): void {
    try {
      this.#keep();
      this.sweep();
      this.pruneAround(claims.keys());
      this.#put(reversed(done), []);
      if (earlier.size === 0) this.finish();
    } catch {
      // The first error is the one to report. The journal stays, and the next build repairs the rest.
    }
  }

  #put(changes: Change[], done: Change[]): void {
    const leaving = new Set(changes.filter(({ after }) => !after).map(({ key }) => key));
    const staged = new Map(
      changes.map((change) => [change, change.after && this.#stage(change.key, change.after, leaving)]),
    );
    // Files go before others come, as a new one may need the name. The record stays until the end.
    const goesFirst = ({ path, after }: Change): number => Number(path !== undefined && !after);
    for (const change of changes.toSorted((a, b) => goesFirst(b) - goesFirst(a))) {
      this.#keep();
      const temporary = staged.get(change);
      if (!temporary) this.#remove(change.key);
      else
        attempt(change.key, () => {
          if (posix.dirname(temporary) !== posix.dirname(change.key))
            mkdirSync(this.#file(posix.dirname(change.key)), { recursive: true });
          renameSync(this.#file(temporary), this.#file(change.key));
        });
      done.push(change);
    }
  }

  #stage(key: PathKey, bytes: Buffer, leaving: Set<PathKey>): PathKey {
    this.#keep();
    let temporary = temporaryFor(key);
    // Where a file has yet to make way for the target's folder, the nearest place is beside that file.
    for (
      let folder = key;
      leaving.size > 0 && folder !== posix.dirname(folder);
      folder = posix.dirname(folder)
    )
      if (leaving.has(folder)) temporary = temporaryFor(key, folder);
    const old = statsOf(this.#config.root, key);
    attempt(key, () => {
      mkdirSync(this.#file(posix.dirname(temporary)), { recursive: true });
      writeFileSync(this.#file(temporary), bytes, { flag: 'wx' });
    });
    // A script that somebody made executable stays so.
    if (old?.isFile()) quietly(() => chmodSync(this.#file(temporary), old.mode & 0o777));
    return temporary;
  }

  #remove(key: PathKey): void {
    attempt(key, () => unlinkSync(this.#file(key)));
    const { root, outDir } = this.#config;
    if (isUnder(outDir, key) || !posix.basename(key).startsWith(TEMPORARY)) prune(root, posix.dirname(key));
  }

  /** Removes the empty folders on the way to these paths. */
  pruneAround(paths: Iterable<string>): void {
    const outDir = new OutDir(this.#config);
    for (const folder of new Set([...paths].map((path) => posix.dirname(path)))) {
      const place = folder === '.' ? undefined : outDir.find(folder);
      if (!place || place.stats.isDirectory())
        prune(this.#config.root, posix.normalize(outDir.keyOf(folder)));
    }
  }

  #journalKey(): PathKey {
    return generatedKey(this.#config.outDir, JOURNAL);
  }

  #file(key: PathKey): string {
    return fromKey(this.#config.root, key);
  }
}

function temporaryFor(key: PathKey, beside = key): PathKey {
  return posix.join(posix.dirname(beside), TEMPORARY + digest(key));
}
