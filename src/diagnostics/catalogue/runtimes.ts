import type { Entry } from '../entry.ts';

export const runtimes = {
  HIRA_BAD_STATEMENTS: {
    when: 'Code given to `L0RuntimeCreator` is not complete statements, or not one expression.',
    message: '{module} cannot add this code to the runtime "{runtime}": {reason}.',
    remedy:
      'Give complete code. Put data in with literal(), imports with importName(), and exports with addExport().',
  },
  HIRA_UNKNOWN_RUNTIME: {
    when: '`hira run`, `runAfter` or `embed` names a runtime that no module adds to.',
    message: '{who} needs the runtime {name}, but no module adds to it.',
    remedy: '{advice}',
  },
  HIRA_RUNTIME_CYCLE: {
    when: 'Runtimes run after, or embed, each other.',
    message: 'These runtimes depend on each other: {cycle}.',
    remedy: 'Remove one of the calls of runAfter() or embed() on the way.',
  },
  HIRA_RUNTIME_NO_EXPORT: {
    when: 'A runtime imports an export that the top-level module does not have at run time.',
    message: 'The runtime "{runtime}" needs the export "{name}" of {module}, which has none at run time.',
    remedy: 'Export it from that module. `config`, `Input` and `CAPABILITY_PARAMS` exist only at build time.',
  },
  HIRA_RUNTIME_EXPORT_CONFLICT: {
    when: 'Two calls of `addExport` give one name of a runtime different values.',
    message: 'Both {first} and {second} make the runtime "{runtime}" export "{name}".',
    remedy: 'Give one of the runtimes, or one of the exports, another name.',
  },
  HIRA_RUNTIME_EMBED: {
    when: '`embed` names a path that is not a generated text file of this build.',
    message: '{who} cannot embed "{path}" in the runtime "{runtime}": {reason}.',
    remedy: 'Name a text file that a module writes with L0AppendFile, relative to "outDir".',
  },
  HIRA_RUNTIME_IMPORT: {
    when: 'An import in a runtime leads nowhere, or to a file that it cannot have.',
    message: 'The runtime "{runtime}" cannot import {specifier} from {importer}: {reason}.',
    remedy: '{advice}',
  },
  HIRA_RUNTIME_BUNDLE: {
    when: 'The code of a runtime has a syntax error, a name that is declared twice, or a missing export.',
    message: 'The runtime "{runtime}" cannot be bundled: {reason}',
    remedy: '{advice}',
  },
  HIRA_RUNTIME_START: {
    when: '`hira run` cannot start Node.',
    message: 'The runtime "{runtime}" could not be started: {reason}.',
    remedy:
      'Check that the project folder and Node are still there, and that the arguments are not too long.',
  },
} as const satisfies Record<string, Entry>;
