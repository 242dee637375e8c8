import { expect } from 'vitest';
import { eventually, moduleWith, runsIn } from './dev.js';

const note = (name) =>
  moduleWith({
    params: { FILES: ['notes.txt'] },
    takes: 'files: L0AppendFile',
    body: `files.append('notes.txt', '', '${name}');`,
  });
const top = (value) => moduleWith({ outputs: `{ value: '${value}' }` });
const component = (word) => `'use hira';
import type { L0Core } from 'hira';
export class Input { name = ''; }
export const outputs = { value: '' };
export function config(input: Input, core: L0Core) { core.setOutput('value', '${word}-' + input.name); }
`;
const writer = (name) =>
  moduleWith({
    params: { CODE_WRITE: ['fn_module:*'], ASSETS: ['*.txt'] },
    takes: 'code: L0CodeWriter, assets: L0Assets',
    body: `code.writeInternalFn('export function ${name}(): number', 'return 1;'); assets.emit('name.txt', '${name}');`,
    outputs: `{ value: '${name}' }`,
  });

/** The files whose `outputs.value` the application shows. */
export const SHOWN = ['top', 'reader', 'user', 'helped', 'data', 'writer'].map((name) => `./${name}.ts`);

/** A project with one module for each kind of input. */
export const EDITED_PROJECT = {
  'src/top.ts': top('t1'),
  'src/reader.ts': moduleWith({
    head: "import * as top from './top';",
    outputs: "{ value: 'r-' + top.outputs.value }",
  }),
  'src/greeter.ts': component('hi'),
  'src/user.ts': moduleWith({
    head: "import * as greeter from './greeter';",
    takes: 'input: greeter.Input',
    body: "input.name = 'u';",
    outputs: '{ value: greeter.outputs.value }',
  }),
  'lib/helper.ts': "export const word = 'h1';",
  'src/helped.ts': moduleWith({ head: "import { word } from '../lib/helper';", outputs: '{ value: word }' }),
  'content/a.md': 'a1',
  'src/data.ts': moduleWith({
    params: { READ_FILES: ['content/**', 'later/extra.txt'], FILES: ['data.txt'] },
    takes: 'core: L0Core, reader: L0FileReader, files: L0AppendFile',
    body: `const texts = reader.glob('content/**/*.md').map((path) => reader.readText(path));
  try { texts.push(reader.readText('later/extra.txt') ?? 'none'); } catch { texts.push('none'); }
  files.write('data.txt', texts.join());
  core.setOutput('value', texts.join());`,
    outputs: "{ value: '' }",
  }),
  'src/writer.ts': writer('first'),
  'src/note.ts': note('one'),
  'lib/job.ts': "export const job = 'j1';",
  'src/program.ts': moduleWith({
    head: "import type { L0RuntimeCreator } from 'hira'; import { job } from '../lib/job'; export const main = () => job;",
    params: { RUNTIME: ['job'] },
    takes: 'runtimes: L0RuntimeCreator',
    body: "runtimes.add('job', `console.log(${runtimes.importExport('job', 'main')}())`);",
  }),
};

export const FIRST_SHOWN = 't1 r-t1 hi-u h1 a1,none first';

/**
 * Edits to that project, in order. `ran` are the modules that must run again, `shows` is a part of what the
 * application then shows, and `files` are generated files with their content, or null for one that is gone.
 */
export const EDITS = [
  {
    what: 'a module whose outputs are read',
    write: { 'src/top.ts': top('t2') },
    ran: ['reader', 'top'],
    shows: 't2 r-t2',
  },
  { what: 'a component', write: { 'src/greeter.ts': component('ho') }, ran: ['user'], shows: 'ho-u' },
  { what: 'a helper', write: { 'lib/helper.ts': "export const word = 'h2';" }, ran: ['helped'], shows: 'h2' },
  {
    what: 'a data file',
    write: { 'content/a.md': 'a2' },
    ran: ['data'],
    shows: 'a2,none',
    files: { 'hira-gen/data.txt': 'a2,none' },
  },
  { what: 'a file after a miss', write: { 'later/extra.txt': 'x' }, ran: ['data'], shows: 'a2,x' },
  { what: 'a file under a glob', write: { 'content/new/b.md': 'b' }, ran: ['data'], shows: 'a2,b,x' },
  {
    what: 'a deleted file',
    write: { 'content/a.md': null },
    ran: ['data'],
    shows: ' b,x',
    files: { 'hira-gen/data.txt': 'b,x' },
  },
  {
    what: 'a written function and an asset',
    write: { 'src/writer.ts': writer('second') },
    ran: ['writer'],
    shows: 'second',
    files: { 'src/hira-env.d.ts': expect.stringContaining('second') },
  },
  {
    what: 'a file that only a runtime imports',
    write: { 'lib/job.ts': "export const job = 'j2';" },
    ran: [],
    files: { 'hira-gen/runtimes/job.mjs': expect.stringContaining('j2') },
  },
  {
    what: 'a new module',
    write: { 'src/more/other.ts': note('two') },
    ran: ['other'],
    files: { 'hira-gen/notes.txt': 'two\none\n' },
  },
  {
    what: 'a renamed module',
    write: { 'src/more/other.ts': null, 'src/z.ts': note('two') },
    ran: ['z'],
    files: { 'hira-gen/notes.txt': 'one\ntwo\n' },
  },
  {
    what: 'removed modules',
    write: { 'src/z.ts': null, 'src/note.ts': null },
    ran: [],
    files: { 'hira-gen/notes.txt': null },
  },
  {
    what: 'a new hira.json',
    write: { 'hira.json': { dts: 'types/hira.d.ts' } },
    files: { 'types/hira.d.ts': expect.stringContaining('second') },
  },
];

/** Makes each edit, and waits for all that should follow. `shown` reads what the application shows. */
export async function followEdits(project, lines, shown) {
  await eventually(shown).toBe(FIRST_SHOWN);
  await eventually(() => project.exists('hira-gen/notes.txt')).toBe(true);
  expect(runsIn(lines)).toEqual(['data', 'helped', 'note', 'program', 'reader', 'top', 'user', 'writer']);
  for (const { what, write, ran, shows = '', files = {} } of EDITS) {
    project.write(write);
    const state = async () => ({
      what,
      shown: await shown(),
      files: Object.fromEntries(
        Object.keys(files).map((file) => [file, project.exists(file) ? project.read(file) : null]),
      ),
    });
    await eventually(state).toEqual({ what, shown: expect.stringContaining(shows), files });
    const runs = runsIn(lines);
    if (ran) expect(runs, what).toEqual(ran);
  }
}
