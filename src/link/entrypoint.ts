import type { ChainStep } from './linker.ts';

function declarationOf({ index, linked, parent }: ChainStep): string {
  const args = parent ? `${JSON.stringify(linked.module.key)}, step${parent.index}` : 'chain.top';
  return `  const step${index} = chain.step(${args});\n`;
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
 * The code that runs one top-level module: each `config` depth first, and `outputs` on the way back. It does
 * not name that module, so all that configure the same components share one compiled entrypoint.
 */
export function generateEntrypoint(steps: ChainStep[]): string {
  return `hira.entrypoint(async (chain) => {\n${steps.map(declarationOf).join('')}${callsOf(steps[0])}});\n`;
}
