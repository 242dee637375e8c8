import { Worker } from 'node:worker_threads';
import { type Diagnostic, diagnostic } from '../../diagnostics/diagnostic.ts';
import type { HeapLock } from '../heap-lock.ts';
import type { JobResult } from '../job.ts';
import { nameOfStep, pastLimit } from '../limits.ts';
import { type Batch, type Order, type Reply, type WorkerSetup, WORKER_FILE } from '../protocol.ts';
import { Status } from '../status.ts';
import { type KeptBytecode, SentScripts } from './sent-scripts.ts';
import type { Task } from './task.ts';

const SLOW_MS = 2000;
/** How much of a batch must have been timed before its pace means anything. */
const SAMPLE_MS = 100;

/** Each call in the guest is a call on the thread's stack too, which must outlast the wasm's own. */
const THREAD_STACK_MB = 64;

/** One worker, and the batch that it is working on. */
export class WorkerThread {
  /** Kept for the process: V8's optimised code would otherwise die with each worker, and be made again. */
  static #engine?: WebAssembly.Module;
  readonly #worker: Worker;
  readonly #thread: number;
  readonly #status = new Status();
  readonly #sentScripts = new SentScripts();
  readonly #tasks = new Map<number, Task>();
  readonly #heapLock: HeapLock;
  readonly #bytecode: KeptBytecode;
  /** Gives tasks back to the pool. The worker may be idle or closed by then. */
  readonly #release: (tasks: Task[]) => void;
  /** What the latest job to say anything has read and logged. */
  #partial: { ticket: number } & Pick<JobResult, 'reads' | 'logs'> = { ticket: 0, reads: [], logs: [] };
  /** When the batch's first outcomes came, which also waited for all of the compiling, and how many have come since. */
  #pace?: { since: number; outcomes: number };
  #state: 'idle' | 'busy' | 'closed' = 'idle';
  /** The task that the worker is being terminated for. */
  #culprit?: { task: Task; step: number; diagnostic: Diagnostic };
  #error?: unknown;
  readonly exited: Promise<void>;

  constructor(heapLock: HeapLock, bytecode: KeptBytecode, release: (tasks: Task[]) => void) {
    this.#bytecode = bytecode;
    this.#heapLock = heapLock;
    this.#release = release;
    // The parent's flags and NODE_OPTIONS could load hooks into the worker, or be refused in one.
    this.#worker = new Worker(WORKER_FILE, {
      workerData: {
        status: this.#status.buffer,
        heapLock: heapLock.buffer,
        engine: WorkerThread.#engine,
      } satisfies WorkerSetup,
      execArgv: [],
      env: {},
      resourceLimits: { stackSizeMb: THREAD_STACK_MB },
    });
    this.#thread = this.#worker.threadId;
    this.#worker.on('message', (reply: Reply) => this.#receive(reply));
    this.#worker.on('error', (error) => (this.#error = error));
    this.exited = new Promise((resolve) => this.#worker.once('exit', () => resolve(this.#afterExit())));
    this.#worker.unref();
  }

  get state(): 'idle' | 'busy' | 'closed' {
    return this.#state;
  }

  /** How many tasks it has yet to finish. */
  get load(): number {
    return this.#tasks.size;
  }

  /** The task that it is compiling or running. */
  get current(): Task | undefined {
    return this.#tasks.get(this.#status.ticket);
  }

  /** How long the present job has kept the others waiting. Another worker would only repeat a compilation. */
  get blockedMs(): number {
    if (this.#state !== 'busy' || this.#status.ticket === 0) return 0;
    return this.#status.elapsedMs - (this.#status.phase === 'compiling' ? SLOW_MS : 0);
  }

  /** How long a job of the present batch takes, or 0 while that is not known. */
  get msPerJob(): number {
    const ms = this.#pace ? performance.now() - this.#pace.since : 0;
    return ms < SAMPLE_MS ? 0 : ms / (this.#pace!.outcomes + 1);
  }

  start(tasks: Task[]): void {
    const orders = tasks.map((task): Order => {
      const { ticket, job, compileOnly } = task;
      this.#tasks.set(ticket, task);
      return {
        ticket,
        compileOnly,
        job: {
          ...job,
          scripts: job.scripts.flatMap(({ hash, code, json }) => (json ? { hash, code, json } : [])),
        },
        hashes: job.scripts.map(({ hash }) => hash),
      };
    });
    const scripts = tasks.flatMap(({ job }) => job.scripts);
    const batch: Batch = { orders, ...this.#sentScripts.admit(scripts, this.#bytecode) };
    this.#state = 'busy';
    this.#pace = undefined;
    this.#status.isRecalled = false;
    this.#worker.ref();
    try {
      this.#worker.postMessage(batch);
    } catch (error) {
      this.#error = error;
      void this.close();
    }
  }

  /** Takes back every task but the one that is running. */
  recall(): Task[] {
    this.#status.isRecalled = true;
    return this.#takeTasks(this.#status.ticket);
  }

  /** Holds the running job to its time limit. Only termination stops a built-in that never yields. */
  watch(): void {
    const { ticket, phase, elapsedMs, step } = this.#status;
    if (this.#state !== 'busy' || ticket === 0) return;
    const task = this.#tasks.get(ticket);
    if (!task || task.isSettled) return void this.close();
    if (phase === 'waiting') return;
    if (elapsedMs > task.job.limits.timeMs) {
      this.#culprit = { task, step, diagnostic: pastLimit(task.job, step, 'timeMs') };
      void this.close();
    } else if (elapsedMs > SLOW_MS) {
      const { onSlow } = task;
      task.onSlow = undefined;
      onSlow?.();
    }
  }

  close(): Promise<void> {
    this.#state = 'closed';
    void this.#worker.terminate();
    return this.exited;
  }

  #receive(reply: Reply): void {
    if (reply.kind === 'engine') return void (WorkerThread.#engine = reply.engine);
    if (reply.kind === 'bytecode') return this.#bytecode.set(reply.hash, reply.bytecode);
    if (reply.kind === 'places') return this.#answerPlaces(reply);
    if (reply.kind !== 'outcomes') {
      if (this.#partial.ticket !== reply.ticket)
        this.#partial = { ticket: reply.ticket, reads: [], logs: [] };
      if (reply.kind === 'read') this.#partial.reads.push(reply.read);
      else this.#partial.logs.push(reply.line);
      return;
    }
    for (const [ticket, outcome] of reply.outcomes) {
      this.#tasks.get(ticket)?.resolve(outcome);
      this.#tasks.delete(ticket);
    }
    if (this.#pace) this.#pace.outcomes += reply.outcomes.length;
    else this.#pace = { since: performance.now(), outcomes: 0 };
    if (!reply.isLast || this.#state === 'closed') return;
    if (this.#heapLock.isHeldBy(this.#thread)) return void this.close();
    this.#state = 'idle';
    this.#worker.unref();
    this.#release(this.#takeTasks());
  }

  #answerPlaces({ ticket, frames, port, answered }: Extract<Reply, { kind: 'places' }>): void {
    const scripts = this.#tasks.get(ticket)?.job.scripts ?? [];
    const places = frames.map((frame) => {
      const [hash, line, column] = frame.split(':');
      const script = scripts.find((one) => one.hash === hash);
      if (!script?.placeOf) return { file: hash, line: Number(line), column: Number(column) };
      return script.placeOf(Number(line), Number(column)) ?? null;
    });
    port.postMessage(places);
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  }

  /** Node delivers all of a worker's messages before it announces the exit. */
  #afterExit(): void {
    if (this.#state !== 'closed') this.#error ??= new Error("hira's sandbox worker exited unexpectedly");
    this.#state = 'closed';
    this.#heapLock.release(this.#thread);
    if (this.#error) this.#blame(this.#error);
    if (this.#culprit) {
      const { task, ...report } = this.#culprit;
      const { reads, logs } = this.#partial.ticket === task.ticket ? this.#partial : { reads: [], logs: [] };
      task.resolve({ effects: [], reports: [report], logs, reads });
    }
    this.#release(this.#takeTasks());
  }

  /** A worker that fails outside any job would fail again, so then no task is handed out again. */
  #blame(error: unknown): void {
    const { ticket, step } = this.#status;
    const task = this.#tasks.get(ticket);
    if (ticket === 0) for (const other of this.#tasks.values()) other.reject(error);
    if (!task) return;
    const params = { module: nameOfStep(task.job, step), reason: String(error) };
    this.#culprit ??= { task, step, diagnostic: diagnostic('HIRA_SANDBOX_FAULT', params) };
  }

  #takeTasks(except?: number): Task[] {
    const taken = [...this.#tasks.values()].filter(({ ticket }) => ticket !== except);
    for (const { ticket } of taken) this.#tasks.delete(ticket);
    return taken;
  }
}
