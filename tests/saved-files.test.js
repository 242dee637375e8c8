import { execFileSync } from 'node:child_process';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { describe, expect, test } from 'vitest';
import { BUNDLERS } from './helpers/bundlers.js';
import { createProject } from './helpers/project.js';

const crlf = (text) => text.replaceAll('\n', '\r\n');
const wide = (text) => Buffer.from(`\uFEFF${crlf(text)}`, 'utf16le');
const SAVED_AS = {
  'UTF-8 with a BOM and CRLF': (text) => `\uFEFF${crlf(text)}`,
  'UTF-16 LE': wide,
  'UTF-16 BE': (text) => wide(text).swap16(),
};

const FILES = {
  'hira.json': '{\n  // Où écrire\n  "outDir": "généré ici",\n}\n',
  'mes notes/crème.txt': 'Crème\nbrûlée 😀',
  'src/größe maß.ts': `'use hira';
import type { L0AppendFile, L0CodeWriter, L0Core, L0FileReader } from 'hira';
export const CAPABILITY_PARAMS = { READ_FILES: ['mes notes/*'], FILES: ['ü ü.txt'], CODE_WRITE: ['fn_module:grüße'] };
export class Input { size = 0; }
export const outputs = { lines: [''] };
export function config(input: Input, core: L0Core, reader: L0FileReader, files: L0AppendFile, code: L0CodeWriter) {
  if (input.size < 0) core.compilerError('Too small', { field: 'size' });
  if (input.size > 9) { '😀'; throw new Error('Too large'); }
  core.setOutput('lines', reader.readText(reader.glob('mes notes/*')[0])!.split(/\\r?\\n/));
  files.write('ü ü.txt', \`one
two\`);
  code.writeInternalFn('export function grüße(who: Person): string', 'return who.name;');
}`,
  'src/main.ts': `const first = 'é'; import * as maß from './größe maß.ts';
interface Person {
  name: string;
}
export namespace café {
  'use hira';
  export const outputs = maß.outputs;
  export function config(input: maß.Input) {
    '😀'; input.size = 1;
  }
}
console.log(café.outputs.lines, café.grüße({ name: first }), process.argv.length);
console.log(process.pid > 0 && first);
`,
};

/** The project is a folder of the temporary one, so that its root has a space and non-ASCII letters too. */
function createSaved(save, changes = {}) {
  const folder = 'Mes projets/日本語 (é)';
  const files = Object.entries({
    ...FILES,
    'package.json': '{ "name": "app", "type": "module" }\n',
    ...changes,
  });
  const outer = createProject(
    Object.fromEntries(
      files.map(([file, text]) => [`${folder}/${file}`, file === 'package.json' ? text : save(text)]),
    ),
  );
  const within = (method) => (file) => outer[method](`${folder}/${file}`);
  return { root: outer.path(folder), path: within('path'), read: within('read'), exists: within('exists') };
}

function placeOf(text, part) {
  const lines = text.slice(0, text.indexOf(part)).split('\n');
  return { line: lines.length, column: lines.at(-1).length };
}

describe.each(BUNDLERS)('%s', (_, build) => {
  test.each(Object.entries(SAVED_AS))('builds files in %s, with exact source maps', async (_, save) => {
    const project = createSaved(save);
    const { error, code, map } = await build(project, { sourcemap: true });
    expect(error).toBeUndefined();
    expect(execFileSync(process.execPath, [project.path('dist/main.mjs')], { encoding: 'utf8' })).toBe(
      "[ 'Crème', 'brûlée 😀' ] é 2\né\n",
    );
    expect(project.read('généré ici/ü ü.txt')).toBe('one\ntwo');
    expect(project.read('src/hira-env.d.ts')).toMatch(/^[^\r]*function grüße[^\r]*$/);
    for (const part of ['process.argv', 'process.pid'])
      expect(originalPositionFor(new TraceMap(map), placeOf(code, part))).toMatchObject(
        placeOf(FILES['src/main.ts'], part),
      );
  });

  test.each(Object.entries(SAVED_AS).slice(0, 2))('points at the right column in %s', async (_, save) => {
    const main = FILES['src/main.ts'];
    const changes = {
      'src/main.ts': main.replace('size = 1', 'size = -1'),
      'src/large.ts': main.replace('size = 1', 'size = 10'),
      'src/syntax.ts': "'use hira'; export const outputs = );\n",
    };
    const { diagnostics } = await build(createSaved(save, changes));
    const at = (file, text, part) => {
      const { line, column } = placeOf(text, part);
      return { location: { file, line, column: column + 1, frame: expect.not.stringMatching(/[\r\uFEFF]/) } };
    };
    expect(diagnostics).toMatchObject([
      at('src/größe maß.ts', FILES['src/größe maß.ts'], 'new Error'),
      at('src/main.ts', main, 'input.size'),
      at('src/syntax.ts', changes['src/syntax.ts'], ')'),
    ]);
  });

  test.each(['hira.json', 'src/größe maß.ts', 'mes notes/crème.txt'])(
    'names the cause when %s is in Windows-1252',
    async (file) => {
      const { diagnostics } = await build(
        createSaved((text) => (text === FILES[file] ? Buffer.from(text.replace('😀', ''), 'latin1') : text)),
      );
      expect(diagnostics).toMatchObject([
        { message: expect.stringMatching(`${file}.*line \\d.*Windows-1252`) },
      ]);
    },
  );
});
