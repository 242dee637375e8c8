import type { Pipeline } from '../compile.ts';
import { printable } from '../diagnostics/format.ts';
import type { PathKey } from '../files/paths.ts';
import { type Revision, Revisions } from '../project/stale.ts';
import type { TrackedInputs } from '../project/tracked-inputs.ts';
import type { Cache } from '../run/cache/cache.ts';
import { debug, isDebugging } from '../run/debug.ts';
import type { FileResult } from '../run/result.ts';
import { BuildProgress } from './progress.ts';
import { Waves } from './waves.ts';

/** `compile.ts` and its state. Only a cache miss loads it, and Babel and the sandbox with it. */
type LoadedCompiler = typeof import('../compile.ts') & { pipeline: Pipeline };

/** Gives each file's current result: from the cache if it is still fresh, else from the compiler. */
export class Results {
  readonly revisions: Revisions = new Revisions();
  readonly #inputs: TrackedInputs;
  readonly #cache: Cache;
  readonly #onProgress: (line: string) => void;
  /** The results of the current revision. */
  readonly #current = new Map<PathKey, FileResult | Promise<FileResult>>();
  /** The results that `DEBUG=hira` has already told of. */
  readonly #logged = new WeakSet<FileResult>();
  #compiler?: Promise<LoadedCompiler>;
  #pipeline?: Pipeline;
  /** Of the current revision. */
  #progress = this.#newProgress();
  readonly #waves = new Waves(() => this.#pipeline?.linker.release());

  constructor(inputs: TrackedInputs, cache: Cache, onProgress: (line: string) => void = () => {}) {
    this.#inputs = inputs;
    this.#cache = cache;
    this.#onProgress = onProgress;
  }

  of(file: PathKey): Promise<FileResult> {
    return this.revisions.latest((revision) => {
      if (!this.#current.has(file))
        this.#current.set(file, this.#cached(file) ?? this.#progress.count(this.#compile(file, revision)));
      return this.#current.get(file)!;
    });
  }

  /** A file's current result, if that needs no waiting. */
  known(file: PathKey): FileResult | undefined {
    const result = this.#current.get(file);
    return result instanceof Promise ? undefined : result;
  }

  /** Whether a module is running. What it depends on is not known yet. */
  get isBusy(): boolean {
    return this.#pipeline?.runner.isBusy ?? false;
  }

  /** After a change, to a file or else to anything, every result has to prove again that it is fresh. */
  invalidate(file?: PathKey): void {
    this.revisions.advance();
    this.#waves.restart();
    this.#restartProgress();
    this.#current.clear();
    this.#pipeline?.runner.stopOutdated(file);
  }

  /** With `willRun`, the worker starts now and is ready by the time that the files are parsed. */
  compiler(willRun: boolean = false): Promise<LoadedCompiler> {
    return (this.#compiler ??= (async () => {
      const sandbox = new (await import('../sandbox/sandbox.ts')).Sandbox(this.#cache.bytecode);
      if (willRun) sandbox.warm();
      const compiler = await import('../compile.ts');
      this.#pipeline = compiler.createPipeline({
        inputs: this.#inputs,
        revisions: this.revisions,
        cache: this.#cache,
        sandbox,
        onSlow: (id) => this.#onProgress(`${printable(id)} is still running`),
      });
      return { ...compiler, pipeline: this.#pipeline };
    })());
  }

  /** Stops the workers. They start again if there is more to run. */
  async close(): Promise<void> {
    const compiler = this.#compiler;
    this.#compiler = this.#pipeline = undefined;
    this.#waves.restart();
    this.#restartProgress();
    this.#current.clear();
    await (await compiler)?.pipeline.sandbox.close();
  }

  #newProgress(): BuildProgress {
    return new BuildProgress(
      (line) => this.#onProgress(line),
      () => this.#pipeline?.sandbox.activity,
    );
  }

  #restartProgress(): void {
    this.#progress.stop();
    this.#progress = this.#newProgress();
  }

  #cached(file: PathKey): FileResult | undefined {
    const started = performance.now();
    const result = this.#cache.get(file);
    if (!result || !this.#inputs.facts.isFresh(result.trace)) return undefined;
    if (isDebugging && !this.#logged.has(result))
      for (const { id } of result.runs) debug(id, 'hit', performance.now() - started);
    if (isDebugging) this.#logged.add(result);
    return result;
  }

  async #compile(file: PathKey, revision: Revision): Promise<FileResult> {
    const loading = this.compiler(true);
    const { compile, pipeline } = await loading;
    const result = await this.#waves.run(() => {
      if (loading !== this.#compiler) throw new DOMException('The project was closed', 'AbortError');
      revision.throwIfStale();
      return compile(file, pipeline);
    });
    // A result that ends late must not displace a newer one.
    if (!revision.isStale || this.#inputs.facts.isFresh(result.trace)) this.#cache.set(result);
    if (!revision.isStale && loading === this.#compiler) this.#current.set(file, result);
    if (isDebugging) this.#logged.add(result);
    return result;
  }
}
