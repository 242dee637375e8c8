import { readFile } from 'node:fs/promises';
import { HiraError } from '../diagnostics/diagnostic.ts';
import type { Job, RunResult } from './job.ts';
import { Pool } from './pool/pool.ts';
import type { Task } from './pool/task.ts';
import { ENGINE_FILE, type Outcome } from './protocol.ts';

export interface RunOptions {
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called once, when the job has been running for two seconds. */
  onSlow?: () => void;
}

/** Runs jobs in wasm, on worker threads that start when needed and never keep an idle process alive. */
export class Sandbox {
  readonly #pool = new Pool();
  readonly #pending = new Set<Task>();
  /** Each signal gets one listener: Node warns when it has many. */
  readonly #bySignal = new WeakMap<AbortSignal, Set<Task>>();
  #tickets = 0;

  /** Starts a worker, so that it is ready by the time the first job is. */
  warm(): void {
    this.#pool.warm();
  }

  /** A module's fault is a report in the result, never a rejection. */
  run(job: Job, options: RunOptions = {}): Promise<RunResult> {
    return this.#submit(job, false, options) as Promise<RunResult>;
  }

  /**
   * The engine, and a Javy module that links to it and runs the job from its export `run`.
   * @throws {HiraError} if a script does not compile
   */
  async compile(job: Job): Promise<{ engine: Uint8Array; module: Uint8Array }> {
    const outcome = await this.#submit(job, true, {});
    if ('reports' in outcome) throw new HiraError(...outcome.reports.map(({ diagnostic }) => diagnostic));
    return { engine: new Uint8Array(await readFile(ENGINE_FILE)), module: outcome };
  }

  /** Rejects the unfinished runs and ends the workers. A later run starts a new one. */
  close(): Promise<void> {
    for (const task of this.#pending) task.reject(new DOMException('The sandbox was closed', 'AbortError'));
    return this.#pool.close();
  }

  #submit(job: Job, compileOnly: boolean, { signal, onSlow }: RunOptions): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const groups = signal ? [this.#pending, this.#tasksOf(signal)] : [this.#pending];
      const settling =
        <T>(settle: (value: T) => void) =>
        (value: T): void => {
          task.isSettled = true;
          for (const group of groups) group.delete(task);
          settle(value);
        };
      const task: Task = {
        ticket: ++this.#tickets,
        job,
        compileOnly,
        onSlow,
        isSettled: false,
        resolve: settling(resolve),
        reject: settling(reject),
      };
      for (const group of groups) group.add(task);
      this.#pool.add(task);
    });
  }

  #tasksOf(signal: AbortSignal): Set<Task> {
    const known = this.#bySignal.get(signal);
    if (known) return known;
    const tasks = new Set<Task>();
    this.#bySignal.set(signal, tasks);
    signal.addEventListener('abort', () => tasks.forEach((task) => task.reject(signal.reason)), {
      once: true,
    });
    return tasks;
  }
}
