'use hira';
import type { L0Core, L0FileReader } from 'hira';

// A wildcard never matches the dot at the start of a name, so both forms are spelled out.
export const CAPABILITY_PARAMS = { READ_FILES: ['.env', '.env.*'] };

/** Chooses keys of `.env` files. No other key leaves this component. */
export class Input {
  /** `.env` or `.env.*` at the project root. A later file wins, and a missing one is skipped. */
  files: string[] = ['.env'];
  /** Keys that one of the files must have. */
  required: string[] = [];
  /** Keys that may be missing, each with the value that it has then. */
  optional: Record<string, string> = {};
}

/** `values` holds the chosen keys. */
export const outputs: { values: Record<string, string> } = { values: {} };

const FILE = /^\.env(?:\.[\w.-]*\w)?$/;

function isTexts(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

export function config({ files, required, optional }: Input, core: L0Core, reader: L0FileReader): void {
  if (!isTexts(files) || files.length === 0 || !files.every((file) => FILE.test(file)))
    return core.compilerError('"files" must list names such as ".env" or ".env.production".', {
      field: 'files',
    });
  if (!isTexts(required))
    return core.compilerError('"required" must be a list of keys.', { field: 'required' });
  if (
    typeof optional !== 'object' ||
    !optional ||
    Array.isArray(optional) ||
    !isTexts(Object.values(optional))
  )
    return core.compilerError('"optional" must give each key a default, such as { PORT: "80" }.', {
      field: 'optional',
    });

  const parsed = files.map((file) => reader.readEnv(file));
  const found = new Map(parsed.flatMap((entries) => Object.entries(entries ?? {})));
  const missing = required.filter((key) => !found.has(key));
  if (missing.length > 0) {
    const places = files.map((file, index) => (parsed[index] ? file : `${file} (no such file)`)).join(', ');
    return core.compilerError(`Missing from ${places}: ${missing.join(', ')}.`, { field: 'required' });
  }
  const keys = [...required, ...Object.keys(optional)];
  core.setOutput('values', Object.fromEntries(keys.map((key) => [key, found.get(key) ?? optional[key]])));
}
