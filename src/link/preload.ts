import type { ImportTarget, Preload, Program } from '../sandbox/guest/program.ts';
import type { Script } from '../sandbox/job.ts';
import { generatedScript } from './generated-script.ts';
import type { Unit, UnitBody } from './unit.ts';

// A module's imports run before its own code, so jobs with the same imports can start from the memory that they leave.
// For that, the script that loads them must say nothing of the module that imports them.

const readsOutputs = new WeakMap<Unit, boolean>();

function isOutputsReader(unit: Unit): boolean {
  if (!readsOutputs.has(unit)) readsOutputs.set(unit, unit.code.includes('$hira.outputs('));
  return readsOutputs.get(unit)!;
}

/** Node's `module` is made for the file that imports it. */
function isShareable(target: ImportTarget): boolean {
  return (
    typeof target === 'number' || (target.code === 'HIRA_NODE_BUILTIN' && target.params.part !== 'module')
  );
}

/** The JSON of a module's `Preload`, unless it has no imports or they cannot be loaded ahead of it. */
export function preloadOf(
  { id, units, computed }: Program,
  own: UnitBody,
  shared: Unit[],
): string | undefined {
  const imports = units[0][1].slice(0, own.certainImports).filter(isShareable);
  if (imports.length === 0 || imports.includes(0)) return undefined;
  // A unit that awaits takes a turn of the promise queue to get ready, in which the imports' jobs would run too early.
  if (own.awaits || shared.some(({ source }) => source.awaits)) return undefined;
  const others = units.slice(1);
  const isCircular =
    others.some(([, targets]) => targets.includes(0)) || Object.values(computed ?? {}).includes(0);
  if (isCircular || shared.some(isOutputsReader)) return undefined;
  // The chain of imports in a failure starts at the module's file.
  const preload: Preload = { id, imports, units: [['', [], ''], ...others], computed };
  return JSON.stringify(preload, function (key, value: unknown) {
    return key === 'chain' && 'specifier' in this ? '' : value;
  });
}

/** The script that loads the imports of these steps ahead, if they have any. It is the last that jobs share. */
export function preloadScripts(steps: { index: number; linked: { preload?: string } }[]): Script[] {
  const entries = steps.flatMap(({ index, linked: { preload } }) =>
    preload ? [`[${index},${preload}]`] : [],
  );
  if (entries.length === 0) return [];
  return [generatedScript(`hira.preload(${JSON.stringify(`[${entries.join()}]`)});`)];
}
