import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { ENGINE_FILE } from '../protocol.ts';

/** V8's own budget, by its major version. It cannot be read back, so other versions are left alone. */
const USUAL_BUDGETS: Record<number, number> = { 11: 1_800_000, 12: 13_000_000, 13: 13_000_000 };
const ENGINE_BUDGET = 2_000_000_000;

/**
 * V8 optimises a wasm function once it has used up a budget of bytes executed. The interpreter is one huge
 * function that does so at once, and a small build would then wait at its exit for code that it never runs.
 * A module keeps the budget that it was created with, so the flag is put back straight away.
 */
export function compileEngine(): WebAssembly.Module {
  const wasm = readFileSync(ENGINE_FILE);
  const usual = USUAL_BUDGETS[Number.parseInt(process.versions.v8)];
  if (usual) setFlagsFromString(`--wasm-tiering-budget=${ENGINE_BUDGET}`);
  try {
    return new WebAssembly.Module(wasm);
  } finally {
    if (usual) setFlagsFromString(`--wasm-tiering-budget=${usual}`);
  }
}
