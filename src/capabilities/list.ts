import { appendFile, type FileEffect } from './append-file.ts';
import { assets, type AssetEffect } from './assets.ts';
import type { Capability } from './capability.ts';
import { codeReader } from './code-reader.ts';
import { codeWriter, type FunctionEffect, type ImportEffect } from './code-writer.ts';
import { core } from './core.ts';
import { env } from './env.ts';
import { fileReader } from './file-reader.ts';
import { runtimeCreator, type RuntimeEffect } from './runtime-creator.ts';

/** An effect as a host function describes it. */
export type Described = FileEffect | FunctionEffect | ImportEffect | AssetEffect | RuntimeEffect;

/** Something that a module asked for, as JSON. `by` is the id of the module that made the call. */
export type Effect = Described & { by: string };

// Each file checks its own capability and exports it as a bare `object`. Applications load those files'
// declarations for the public types, and must not be led from there to the compiler's and Node's.
/** Every capability, by the name of its type. */
export const capabilities = {
  L0Core: core,
  L0AppendFile: appendFile,
  L0CodeReader: codeReader,
  L0CodeWriter: codeWriter,
  L0FileReader: fileReader,
  L0Env: env,
  L0Assets: assets,
  L0RuntimeCreator: runtimeCreator,
} as Record<string, object> as Record<string, Capability<Described>>;
