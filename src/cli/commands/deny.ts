import type { Command } from '../command.ts';

export const deny: Command = {
  usage: 'deny <id> [key] [value]',
  summary: "Deny all of a module's requests, or one value",
  options: [['--undecided', 'Deny only the undecided requests']],
  examples: [
    ['hira deny "*" ENV "AWS_*"', 'Keep these variables from every module'],
    ['hira deny "acme#deploy"', 'Deny all that it requests today'],
  ],
  run: async (invocation) => (await import('../decisions.ts')).runDecision('deny', invocation),
};
