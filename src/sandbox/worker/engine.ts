import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { ENGINE_FILE } from '../protocol.ts';
import { Instance } from '../wasm/instance.ts';
import { Port } from '../wasm/port.ts';

/** V8's own budget, by its major version. It cannot be read back, so other versions are left alone. */
const USUAL_BUDGETS: Record<number, number> = { 11: 1_800_000, 12: 13_000_000, 13: 13_000_000 };
const ENGINE_BUDGET = 2_000_000_000;
/** Interpreting this many instructions takes about as long as optimising the interpreter. */
const INSTRUCTIONS = 20_000_000;

function setBudget(budget: number): void {
  setFlagsFromString(`--wasm-tiering-budget=${budget}`);
}

/** Enters QuickJS's compiler and its interpreter, which is when V8 first compiles them. */
function enterLoops(engine: WebAssembly.Module): void {
  const instance = new Instance(engine, new Port({ answer: () => '', calculate: () => NaN, reserve() {} }));
  instance.compile('empty', '');
  instance.exports.finish();
}

/**
 * V8 optimises a wasm function once it has used up a budget, and charges each turn of a loop by the loop's size.
 * QuickJS has a few huge loops, so even a small build would pay for optimised code that it hardly runs.
 * A module keeps the budget that it was created with, and a function is charged at most a quarter of the budget
 * that it was compiled under. So the flag is put back straight away.
 */
export function compileEngine(): WebAssembly.Module {
  const wasm = readFileSync(ENGINE_FILE);
  const usual = USUAL_BUDGETS[Number.parseInt(process.versions.v8)];
  if (!usual) return new WebAssembly.Module(wasm);
  try {
    setBudget(ENGINE_BUDGET);
    const engine = new WebAssembly.Module(wasm);
    setBudget((4 * ENGINE_BUDGET) / INSTRUCTIONS);
    enterLoops(engine);
    return engine;
  } finally {
    setBudget(usual);
  }
}
