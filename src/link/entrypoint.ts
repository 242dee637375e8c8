import { digest } from '../files/hash.ts';
import type { Script } from '../sandbox/job.ts';
import type { ChainStep } from './linker.ts';

function callsOf(step: ChainStep): string[] {
  const args = step.args.map((argument) =>
    typeof argument === 'string' ? JSON.stringify(argument) : `step${argument.index}`,
  );
  return [
    `await chain.config(step${step.index}, [${args.join(', ')}]);`,
    ...step.args.flatMap((argument) =>
      typeof argument === 'string' || argument === step ? [] : callsOf(argument),
    ),
    `await chain.outputs(step${step.index});`,
  ];
}

/** The script that runs one top-level module: each `config` depth first, and `outputs` on the way back. */
export function generateEntrypoint(steps: ChainStep[]): Script {
  const declarations = steps.map(
    ({ index, linked, parent }) =>
      `const step${index} = chain.step(${linked.program}${parent ? `, step${parent.index}` : ''});`,
  );
  const code = `hira.run(async (chain) => {\n  ${[...declarations, ...callsOf(steps[0])].join('\n  ')}\n});\n`;
  return { hash: digest(code), code };
}
