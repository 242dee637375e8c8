import { fail } from '../../diagnostics/diagnostic.ts';
import { visible } from '../../policy/quote.ts';
import { EXIT, type Command } from '../command.ts';
import { generate } from '../generate.ts';
import { count } from '../terminal.ts';

const MAX_LISTED = 20;

export const build: Command = {
  usage: 'build',
  summary: 'Run the modules and write their files',
  options: [['--check', 'Write nothing, and fail if a generated file is out of date']],
  examples: [
    ['hira build', 'Write generated files and declarations, as before tsc'],
    ['hira build --check', 'Fail in CI if the committed files are stale'],
  ],
  async run({ flags, terminal, open }) {
    const { project } = await open();
    const generation = await generate(project, terminal, 'Nothing was written.');
    if (!generation) return EXIT.failed;
    const { results, wanted } = generation;
    const modules = count(results.flatMap(({ runs }) => runs).length, 'module');
    if (flags.check) {
      const stale = project.output.check(wanted);
      if (stale.length > 0) fail('HIRA_STALE', { files: listing(stale).join('\n') });
      terminal.print(`${modules}, all files up to date.`);
      return EXIT.ok;
    }
    const { changed, warnings } = await project.output.write(wanted);
    terminal.report(warnings);
    const outcome =
      changed.length > 0 ? `${count(changed.length, 'file')} changed:` : 'all files up to date.';
    terminal.print(`${modules}, ${outcome}`, ...listing(changed));
    return EXIT.ok;
  },
};

function listing(files: string[]): string[] {
  const lines = files.slice(0, MAX_LISTED).map((file) => `  ${visible(file)}`);
  return files.length > MAX_LISTED ? [...lines, `  and ${files.length - MAX_LISTED} more`] : lines;
}
