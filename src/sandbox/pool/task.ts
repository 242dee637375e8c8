import type { Job } from '../job.ts';
import type { Outcome } from '../protocol.ts';

/** A job that somebody waits for. A run has no side effects, so a task can be handed out more than once. */
export interface Task {
  ticket: number;
  job: Job;
  compileOnly: boolean;
  isSettled: boolean;
  onSlow?: () => void;
  resolve(outcome: Outcome): void;
  reject(reason: unknown): void;
}
