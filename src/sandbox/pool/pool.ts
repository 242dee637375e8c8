import { availableParallelism } from 'node:os';
// Not the globals, which a test that calls the test kit may have faked.
import { clearInterval, clearTimeout, setImmediate, setInterval, setTimeout } from 'node:timers';
import { HeapLock } from '../heap-lock.ts';
import { WorkerThread } from './worker-thread.ts';
import type { KeptBytecode } from './sent-scripts.ts';
import type { Task } from './task.ts';

const WATCH_EVERY_MS = 50;
/** A job that has run for this long gives up the rest of its batch, if another worker can take it. */
const BLOCKED_MS = 250;
/** This much work is worth sharing with a worker that has none. */
const SHARED_MS = 200;
/** Jobs that have all run for this long may never end, so one more worker starts even without a free core. */
const STUCK_MS = 1000;
/** A new worker must compile every library again, so it is only worth starting if each worker has this much work. */
const WORTHWHILE_MS = 600;
const LARGEST_BATCH = 1000;
/** Each worker adds to the process's memory. */
const MOST_BUSY_WORKERS = Math.min(availableParallelism(), 8);
const MOST_WORKERS = Math.max(MOST_BUSY_WORKERS, 6);
const SHRINK_AFTER_MS = 10_000;

/** Hands tasks to workers. It has none until it needs one, and more than one only when that pays. */
export class Pool {
  readonly #heapLock = new HeapLock();
  readonly #bytecode: KeptBytecode;
  readonly #workers = new Set<WorkerThread>();
  #queue: Task[] = [];
  #willDispatch = false;
  #watching?: NodeJS.Timeout;
  #shrinking?: NodeJS.Timeout;

  constructor(bytecode: KeptBytecode) {
    this.#bytecode = bytecode;
  }

  warm(): void {
    if (this.#open().length === 0) this.#addWorker();
  }

  add(task: Task): void {
    this.#queue.push(task);
    if (this.#workers.size === 0) this.#addWorker();
    this.#dispatchSoon();
  }

  get running(): Task[] {
    return this.#open().flatMap(({ current }) => (current && !current.isSettled ? current : []));
  }

  /** Every task must be settled by now. */
  async close(): Promise<void> {
    await Promise.all([...this.#workers].map((worker) => worker.close()));
  }

  #open(): WorkerThread[] {
    return [...this.#workers].filter(({ state }) => state !== 'closed');
  }

  #addWorker(): void {
    const worker = new WorkerThread(this.#heapLock, this.#bytecode, (tasks) => {
      if (worker.state === 'closed') this.#workers.delete(worker);
      this.#queue = tasks.concat(this.#queue);
      // With jobs waiting, the worker should not stand still while this thread works through its results.
      if (this.#queue.length > 0 && worker.state === 'idle') this.#dispatch();
      else this.#dispatchSoon();
    });
    this.#workers.add(worker);
  }

  /** Waits for the jobs that become ready in the same turn of the event loop. */
  #dispatchSoon(): void {
    if (this.#willDispatch) return;
    this.#willDispatch = true;
    setImmediate(() => {
      this.#willDispatch = false;
      this.#dispatch();
    });
  }

  #dispatch(): void {
    this.#queue = this.#queue.filter(({ isSettled }) => !isSettled);
    if (this.#queue.length > 0) this.warm();
    const workers = this.#open();
    const size = Math.min(Math.ceil(this.#queue.length / workers.length), LARGEST_BATCH);
    for (const worker of workers) {
      if (worker.state === 'idle' && this.#queue.length > 0) worker.start(this.#queue.splice(0, size));
    }
    clearTimeout(this.#shrinking);
    if (workers.some(({ state }) => state === 'busy')) {
      this.#watching ??= setInterval(() => this.#watch(), WATCH_EVERY_MS).unref();
    } else {
      this.#rest();
    }
  }

  #rest(): void {
    clearInterval(this.#watching);
    this.#watching = undefined;
    const [, ...spare] = this.#open();
    if (spare.length === 0) return;
    this.#shrinking = setTimeout(
      () => spare.forEach((worker) => void worker.close()),
      SHRINK_AFTER_MS,
    ).unref();
  }

  #watch(): void {
    for (const worker of this.#workers) worker.watch();
    const workers = this.#open();
    const busy = workers.filter(({ state }) => state === 'busy');
    const unfinished = busy.reduce((sum, { load }) => sum + load, this.#queue.length);
    const backlogMs = unfinished * Math.max(0, ...busy.map(({ msPerJob }) => msPerJob));
    const worthwhile = Math.min(Math.floor(backlogMs / WORTHWHILE_MS), unfinished, MOST_BUSY_WORKERS);
    const patienceMs = workers.length < MOST_BUSY_WORKERS ? BLOCKED_MS : STUCK_MS;
    const isBlocked = busy.length === workers.length && busy.every(({ blockedMs }) => blockedMs > patienceMs);
    const poolSize = Math.max(worthwhile, isBlocked ? Math.min(workers.length + 1, MOST_WORKERS) : 0);
    const hasFreeWorker = Math.max(poolSize, workers.length) > busy.length;
    for (const worker of hasFreeWorker ? busy : []) {
      if (worker.load > 1 && (backlogMs > SHARED_MS || worker.blockedMs > BLOCKED_MS))
        this.#queue = worker.recall().concat(this.#queue);
    }
    if (this.#queue.length === 0) return;
    for (let count = workers.length; count < poolSize; count++) this.#addWorker();
    this.#dispatch();
  }
}
