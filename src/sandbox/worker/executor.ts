import { threadId } from 'node:worker_threads';
import { diagnostic, HiraError } from '../../diagnostics/diagnostic.ts';
import { HeapLock, LARGE_HEAP_BYTES } from '../heap-lock.ts';
import { calculate } from '../host/calculate.ts';
import { prepare } from '../host/call.ts';
import { recordException, recordReturn } from '../host/ending.ts';
import { respond } from '../host/operations.ts';
import { RunState } from '../host/run.ts';
import { MEGABYTE, pastLimit } from '../limits.ts';
import type { Batch, Order, Reply, WorkerSetup } from '../protocol.ts';
import { Status } from '../status.ts';
import { encodeJavyModule } from '../wasm/javy-module.ts';
import type { Host } from '../wasm/port.ts';
import { BytecodeStore } from './bytecode.ts';
import { Checkpoint } from './checkpoint.ts';
import { Checkpoints } from './checkpoints.ts';
import { Outbox } from './outbox.ts';
import { ExtismRunner } from './extism-runner.ts';
import { type CompiledOrder, schedule, type ScheduledRun } from './schedule.ts';
import { askForPlaces } from './source-places.ts';

function holdToMemoryLimit({ job, step }: RunState, bytes: number): void {
  if (bytes > job.limits.memoryMb * MEGABYTE) throw new HiraError(pastLimit(job, step, 'memoryMb'));
}

/** Works through batches: compiles their scripts, joins them in one Javy module, and calls its exports. */
export class Executor {
  readonly #post: (reply: Reply) => void;
  readonly #status: Status;
  readonly #heapLock: HeapLock;
  readonly #bytecode: BytecodeStore;
  readonly #runner: ExtismRunner;
  /** The run that the engine is working for. */
  #run?: RunState;
  readonly #checkpoints = new Checkpoints();
  /** The checkpoint that is being recorded or replayed. */
  #open?: Checkpoint;

  constructor(engine: WebAssembly.Module, setup: WorkerSetup, post: (reply: Reply) => void) {
    const host: Host = {
      answer: (message) =>
        this.#open ? this.#open.record(this.#run!, message) : respond(this.#run!, message),
      calculate: (index, a, b) => calculate(this.#run!, index, a, b),
      reserve: (bytes) => this.#reserve(this.#run!, bytes),
      borrow: (bytes) => holdToMemoryLimit(this.#run!, bytes),
      usePlatform: () => this.#run!.readPlatform(),
    };
    this.#post = post;
    this.#status = new Status(setup.status);
    this.#heapLock = new HeapLock(setup.heapLock);
    this.#bytecode = new BytecodeStore(engine, host, post);
    this.#runner = new ExtismRunner(engine, host);
  }

  /** The pool hands out again whatever this leaves without an outcome. */
  async execute(batch: Batch): Promise<void> {
    const outbox = new Outbox(this.#post);
    const ready: CompiledOrder[] = [];
    this.#bytecode.update(batch);
    for (const order of batch.orders) {
      const run = this.#createRun(order);
      const bytecode = this.#compile(order, run);
      if (run.failed) outbox.add(order.ticket, run.result());
      else if (order.compileOnly) outbox.add(order.ticket, encodeJavyModule([['run', bytecode]]));
      else ready.push({ order, run, bytecode });
      if (this.#mustLeave(run)) break;
    }
    await prepare(ready.map(({ order }) => order.job));
    // Splicing leaves the schedule as the only holder of the runs' records.
    if (ready.length > 0) await this.#runAll(schedule(ready.splice(0)), outbox);
    this.#run = undefined;
    this.#checkpoints.forgetTime();
    outbox.post(true);
  }

  async #runAll(
    { main, runs }: { main: WebAssembly.Module; runs: ScheduledRun[] },
    outbox: Outbox,
  ): Promise<void> {
    // Shifting lets go of each run's record as soon as it is posted.
    for (let next; !this.#status.isRecalled && (next = runs.shift());) {
      const { ticket, key, start } = next;
      const isShared = this.#checkpoints.has(key) || key === runs[0]?.key;
      outbox.postIfDue();
      if (!this.#runner.isLinkedTo(main)) await this.#runner.link(main);
      this.#status.begin(ticket, 'running');
      const { run, memory } = this.#resume(next);
      try {
        this.#runner.restore(memory);
        if (!memory) await this.#define(run, next, isShared);
        await this.#runner.call(start);
        recordReturn(run);
      } catch (error) {
        recordException(run, error, this.#runner.abandon());
      }
      this.#status.end();
      outbox.add(ticket, run.result());
      if (this.#mustLeave(run)) break;
    }
  }

  /** Makes a run the present one. `memory` is where it can start, with its definitions made and its imports loaded. */
  #resume({ ticket, run, key }: ScheduledRun): { run: RunState; memory?: Uint8Array } {
    const checkpoint = this.#checkpoints.get(key);
    this.#run = run;
    if (!checkpoint?.memory) return { run };
    this.#open = checkpoint;
    const isSame = checkpoint.replay(run);
    this.#open = undefined;
    return isSame
      ? { run, memory: checkpoint.memory }
      : { run: (this.#run = this.#createRun({ ticket, job: run.job })) };
  }

  /** With `isShared`, an earlier run or the next one has the same definitions. */
  async #define(run: RunState, { key, definitions }: ScheduledRun, isShared: boolean): Promise<void> {
    const checkpoint = (this.#open = isShared ? new Checkpoint() : undefined);
    try {
      await this.#runner.call(definitions);
    } finally {
      this.#open = undefined;
    }
    checkpoint?.close(run, () => this.#runner.save());
    this.#checkpoints.set(key, checkpoint);
  }

  /**
   * A failed run leaves its instance to V8's collector, and a large heap must not wait for that. The pool
   * replaces a worker that holds the heap lock as soon as it leaves its batch.
   */
  #mustLeave(last: RunState): boolean {
    return this.#status.isRecalled || (last.failed && this.#heapLock.isHeldBy(threadId));
  }

  #createRun({ ticket, job }: Pick<Order, 'ticket' | 'job'>): RunState {
    return new RunState(job, {
      step: (step) => (this.#status.step = step),
      read: (read) => this.#post({ kind: 'read', ticket, read }),
      log: (line) => this.#post({ kind: 'log', ticket, line }),
      stack: () => (this.#open ? this.#open.stack(() => this.#runner.stack()) : this.#runner.stack()),
      places: (frames) => this.#status.pause(() => askForPlaces(ticket, frames)),
    });
  }

  #compile({ ticket, hashes }: Order, run: RunState): Uint8Array[] {
    const bytecode: Uint8Array[] = [];
    this.#run = run;
    this.#status.begin(ticket, 'compiling');
    try {
      for (const hash of hashes) {
        const compiled = this.#bytecode.bytecodeOf(hash);
        if (compiled instanceof Uint8Array) {
          bytecode.push(compiled);
        } else {
          const params = { module: run.module, reason: compiled.message };
          run.fail([diagnostic('HIRA_ENGINE_SYNTAX', params)], compiled.stack);
        }
      }
    } catch (error) {
      recordException(run, error);
    }
    this.#status.end();
    return bytecode;
  }

  #reserve(run: RunState, bytes: number): void {
    holdToMemoryLimit(run, bytes);
    if (bytes > LARGE_HEAP_BYTES && !this.#heapLock.isHeldBy(threadId))
      this.#status.pause(() => this.#heapLock.acquire(threadId));
  }
}
