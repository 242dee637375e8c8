import type { Read, RunContext, Subject } from '../capabilities/context.ts';
import type { Effect } from '../capabilities/list.ts';
import type { MacroContext } from '../capabilities/macro-context.ts';
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { PathKey } from '../files/paths.ts';
import type { Grants } from '../policy/grants.ts';
import type { ComputedImport } from './platform/computed-import.ts';

export type { Read, Subject };

/** A position in a source file. Lines and columns count from 1. */
export interface SourcePlace {
  file: PathKey;
  line: number;
  column: number;
}

/** An ES module without imports, which the engine compiles once and invokes at the start of a run. */
export interface Script {
  /** A digest of `code`, or of `json`. It is also the script's file name in the guest's stack traces. */
  hash: string;
  code: string;
  /** The UTF-8 of a large JSON file, which `code` asks for. */
  json?: SharedArrayBuffer;
  /** Whether it is a library's, whose bytecode is worth keeping for later builds. */
  isLasting?: boolean;
  /** Where a position in `code` comes from, unless it is generated. It is called on the pool's thread. */
  placeOf?(line: number, column: number): SourcePlace | undefined;
}

export type CallSite = Pick<MacroContext['loc'], 'start' | 'end'>;

/** One call of one module's `config`, or one use of a macro. */
export interface Step {
  /** The capability types among the parameters of `config`. The host refuses calls of any other. */
  capabilities: string[];
  grants: Grants;
  file: PathKey;
  /** The folders of the packages whose code it runs. It may read their files without a grant. */
  packages: PathKey[];
  /** The hashes of the scripts that belong to the module's own package or project, and not to a library. */
  ownScripts: string[];
}

/** All that one run of one top-level module needs. It is plain data. */
export interface Job extends RunContext {
  /** Invoked in order. The last starts the run. The others only hand in code. */
  scripts: Script[];
  /** How many of the first scripts other jobs are likely to have too. @default all but the last */
  sharedScripts?: number;
  /** In call order. Step 0 is the top-level module. */
  steps: Step[];
  /** The encoded outputs of the top-level modules that this run reads, by module id. */
  outputs: Record<string, string>;
  /** In the job of a file's macro calls, where each step stands. */
  callSites?: CallSite[];
  /** In the job of a task, its encoded input. */
  input?: string;
  /** The answers to the run's first calls of `L0Tasks.map`, in order. */
  taskAnswers?: TaskAnswer[];
}

/** A call of `L0Tasks.map`. */
export interface TaskCall {
  /** A digest of the step, the specifier and the inputs. */
  hash: string;
  step: number;
  specifier: string;
  /** Encoded. */
  inputs: string[];
  stack?: string;
}

export interface TaskAnswer {
  /** That of the call. */
  hash: string;
  /** Encoded. */
  results: string[];
}

/** A diagnostic from a run. The compiler gives it its place in the user's source. */
export interface Report {
  diagnostic: Diagnostic;
  /** The step that was running. */
  step: number;
  /** The field of that step's `Input` to point at. */
  field?: string;
  /** The tried item that it is about. `isSealed` says that the items after `outputs` did not have to run. */
  unfinished?: { step: number; unit: number; index: number; isSealed: boolean };
  /** The guest's own stack trace. */
  stack?: string;
}

export interface LogLine {
  level: 'info' | 'warn' | 'error';
  text: string;
  step: number;
}

/** What a run did. It is JSON, so that the cache can keep it. */
export interface JobResult {
  /** The top-level module's encoded outputs. Absent if the run failed. */
  outputs?: string;
  /** In call order. Empty if the run failed. */
  effects: Effect[];
  reports: Report[];
  logs: LogLine[];
  /** Complete even if the run failed, so that a watcher knows what could repair it. */
  reads: Read[];
  /** Set if the run stopped at computed imports that its job lacks. It is then to be linked and run again. */
  unlinked?: { step: number; imports: ComputedImport[] };
  /** Set if the run stopped at a call whose answer its job lacks. It is then to be run again with that answer. */
  taskCall?: TaskCall;
}
