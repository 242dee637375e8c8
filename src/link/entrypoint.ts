import { digest } from '../files/hash.ts';
import type { Script } from '../sandbox/job.ts';
import type { ChainStep } from './linker.ts';

function declarationOf({ index, linked, parent }: ChainStep): string {
  const call = parent ? `step(${JSON.stringify(linked.module.key)}, step${parent.index})` : 'top()';
  return `  const step${index} = chain.${call};\n`;
}

function callsOf(step: ChainStep): string {
  const args = step.args.map((argument) =>
    typeof argument === 'string' ? `"${argument}"` : `step${argument.index}`,
  );
  let calls = `  await chain.config(step${step.index}, [${args.join(', ')}]);\n`;
  step.args.forEach((argument) => {
    if (typeof argument !== 'string' && argument !== step) calls += callsOf(argument);
  });
  return `${calls}  await chain.outputs(step${step.index});\n`;
}

/**
 * The script that runs one top-level module: each `config` depth first, and `outputs` on the way back. It does
 * not name that module, so all that configure the same components share one compiled entrypoint.
 */
export function generateEntrypoint(steps: ChainStep[]): Script {
  const code = `hira.run(async (chain) => {\n${steps.map(declarationOf).join('')}${callsOf(steps[0])}});\n`;
  return { hash: digest(code), code };
}
