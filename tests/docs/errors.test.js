import { expect, test } from 'vitest';
import { catalogue } from '../../src/diagnostics/catalogue/index.ts';
import { readTree, REPO } from '../helpers/project.js';

const INTRODUCTION = `# Errors

Every error and warning has a stable code, shown in brackets after its message. Words in \`{braces}\` are filled in.

This page is written from \`src/diagnostics/catalogue/\`. After a change there, run \`npx vitest run tests/docs/errors --update\`.
`;

function section([code, { when, message, remedy, severity }]) {
  return `## ${code}\n\n${severity ? 'A warning. ' : ''}${when}\n\n\`\`\`text\n${`${message}\n${remedy}`.trim()}\n\`\`\`\n`;
}

test('the error reference says what the catalogue says', async () => {
  const entries = Object.entries(catalogue).sort(([a], [b]) => (a < b ? -1 : 1));
  await expect([INTRODUCTION, ...entries.map(section)].join('\n')).toMatchFileSnapshot(
    `${REPO}/docs/errors.md`,
  );
});

test('each code is defined once, has a remedy, and is reported somewhere', () => {
  const files = Object.entries({ ...readTree(`${REPO}/src`), ...readTree(`${REPO}/plugin`) });
  const textOf = (inCatalogue) =>
    files.flatMap(([file, text]) => (file.includes('catalogue/') === inCatalogue ? text : [])).join();
  const [definitions, uses] = [textOf(true), textOf(false)];
  for (const [code, { remedy }] of Object.entries(catalogue)) {
    expect(definitions.split(`${code}: {`), code).toHaveLength(2);
    expect(remedy, code).not.toBe('');
    expect(uses.includes(`'${code}'`), code).toBe(true);
  }
});
