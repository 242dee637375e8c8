import type { MessagePort } from 'node:worker_threads';
import { join } from 'node:path';
import { HOME } from '../home.ts';
import type { Job, LogLine, Read, JobResult } from './job.ts';

export const ENGINE_FILE: string = join(HOME, 'dist', 'engine.wasm');
export const WORKER_FILE: string = join(HOME, 'dist', 'worker.js');

/** What a worker starts with. */
export interface WorkerSetup {
  /** See status.ts. */
  status: SharedArrayBuffer;
  /** See heap-lock.ts. */
  heapLock: SharedArrayBuffer;
  /** Absent for the first worker of a process, which compiles it. */
  engine?: WebAssembly.Module;
}

/** A job on its way to a worker. It keeps only the scripts with `json`. All code travels apart from it, once. */
export interface Order {
  /** Tells this order from all others. It is never 0. */
  ticket: number;
  job: Job;
  hashes: string[];
  /** Asks for the job's Javy module instead of a run. */
  compileOnly: boolean;
}

export interface Batch {
  orders: Order[];
  /** The code or the bytecode of the scripts that the worker does not have yet, by hash. */
  scripts: Map<string, string | Uint8Array>;
  /** The hashes of those whose bytecode it is to send back. */
  wanted: string[];
  /** The hashes of the scripts that it can drop. */
  forget: string[];
}

/** What the pool is doing. */
export interface Activity {
  /** The subject's id for each job that a worker is on. */
  running: string[];
  /** How many other jobs have yet to finish. */
  waiting: number;
}

export type JobOutcome = JobResult | Uint8Array;

export type Reply =
  | { kind: 'engine'; engine: WebAssembly.Module }
  | { kind: 'bytecode'; hash: string; bytecode: Uint8Array }
  | { kind: 'outcomes'; outcomes: [ticket: number, outcome: JobOutcome][]; isLast: boolean }
  // The worker waits until the answer is on `port` and `answered` is set.
  | { kind: 'places'; ticket: number; frames: string[]; port: MessagePort; answered: Int32Array }
  // Sent at once, because the worker may be terminated before the run has a result.
  | { kind: 'read'; ticket: number; read: Read }
  | { kind: 'log'; ticket: number; line: LogLine };
