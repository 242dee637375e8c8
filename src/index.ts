export type { L0AppendFile } from './capabilities/append-file.ts';
export type { L0Assets } from './capabilities/assets.ts';
export type { FunctionInfo, L0CodeReader, ParamInfo } from './capabilities/code-reader.ts';
export type { L0CodeWriter } from './capabilities/code-writer.ts';
export type { DiagnosticOptions, L0Core } from './capabilities/core.ts';
export type { L0Env } from './capabilities/env.ts';
export type { L0FileReader } from './capabilities/file-reader.ts';
export type { L0RuntimeCreator, StatementOptions } from './capabilities/runtime-creator.ts';
