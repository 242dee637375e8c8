import { readFile } from 'node:fs/promises';
import { HiraError } from '../diagnostics/diagnostic.ts';
import type { Job, JobResult } from './job.ts';
import { Pool } from './pool/pool.ts';
import type { KeptBytecode } from './pool/sent-scripts.ts';
import { Task } from './pool/task.ts';
import { type Activity, ENGINE_FILE, type JobOutcome } from './protocol.ts';

/** Runs jobs in wasm, on worker threads that start when needed and never keep an idle process alive. */
export class Sandbox {
  readonly #pool: Pool;
  readonly #pending = new Map<Job, Task>();
  #tickets = 0;

  constructor(bytecode: KeptBytecode = new Map()) {
    this.#pool = new Pool(bytecode);
  }

  /** Starts a worker, so that it is ready by the time the first job is. */
  warm(): void {
    this.#pool.warm();
  }

  /**
   * A module's fault is a report in the result, never a rejection. `onSlow` is called once, when the job has
   * been running for two seconds.
   */
  run(job: Job, onSlow?: () => void): Promise<JobResult> {
    return this.#submit(job, false, onSlow) as Promise<JobResult>;
  }

  get activity(): Activity {
    const running = this.#pool.running.map(({ job }) => job.subject.id);
    return { running, waiting: this.#pending.size - running.length };
  }

  /** Stops a job's run, which then rejects with `reason`. */
  cancel(job: Job, reason: unknown): void {
    this.#pending.get(job)?.reject(reason);
  }

  /**
   * The engine, and a Javy module that links to it and runs the job from its export `run`.
   * @throws {HiraError} if a script does not compile
   */
  async compile(job: Job): Promise<{ engine: Uint8Array; module: Uint8Array }> {
    const outcome = await this.#submit(job, true);
    if ('reports' in outcome) throw new HiraError(...outcome.reports.map(({ diagnostic }) => diagnostic));
    return { engine: new Uint8Array(await readFile(ENGINE_FILE)), module: outcome };
  }

  /** Rejects the unfinished runs and ends the workers. A later run starts a new one. */
  close(): Promise<void> {
    for (const task of this.#pending.values())
      task.reject(new DOMException('The sandbox was closed', 'AbortError'));
    return this.#pool.close();
  }

  #submit(job: Job, compileOnly: boolean, onSlow?: () => void): Promise<JobOutcome> {
    const task = new Task(++this.#tickets, job, compileOnly, this.#pending);
    task.onSlow = onSlow;
    this.#pool.add(task);
    return task.outcome;
  }
}
