import { digest } from '../files/hash.ts';
import type { Script } from '../sandbox/job.ts';
import type { ChainStep } from './linker.ts';

function callsOf(step: ChainStep): string {
  const args = step.args.map((argument) =>
    typeof argument === 'string' ? `"${argument}"` : `step${argument.index}`,
  );
  let calls = `  await chain.config(step${step.index}, [${args.join(', ')}]);
`;
  for (const argument of step.args)
    if (typeof argument !== 'string' && argument !== step) calls += callsOf(argument);
  return `${calls}  await chain.outputs(step${step.index});
`;
}

/** The script that runs one top-level module: each `config` depth first, and `outputs` on the way back. */
export function generateEntrypoint(steps: ChainStep[]): Script {
  const declarations = steps.map(
    ({ index, linked, parent }) =>
      `const step${index} = chain.step(${linked.program}${parent ? `, step${parent.index}` : ''});`,
  );
  const code = `hira.run(async (chain) => {\n  ${declarations.join('\n  ')}\n${callsOf(steps[0])}});\n`;
  return { hash: digest(code), code };
}
