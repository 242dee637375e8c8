import type { Command } from '../command.ts';

export const allow: Command = {
  usage: 'allow <id> [key] [value]',
  summary: "Allow all of a module's requests, or one value",
  options: [['--undecided', 'Allow only the undecided requests, and keep narrowed ones narrow']],
  examples: [
    ['hira allow "acme#deploy"', 'Allow all that it requests today'],
    ['hira allow "acme#deploy" FILES "docs/*.txt"', 'Allow one request, or a part of one'],
  ],
  run: async (invocation) => (await import('../decisions.ts')).runDecision('allow', invocation),
};
