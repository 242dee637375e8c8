import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The SHA-256 of the wasm and of each file that it is built from, in the format of `sha256sum`. */
export function stampOf(folder) {
  const sources = ['c', 'patches', 'rquickjs', 'src'].flatMap((part) =>
    readdirSync(join(folder, part)).map((name) => `${part}/${name}`),
  );
  const hashOf = (file) =>
    createHash('sha256')
      .update(readFileSync(join(folder, file)))
      .digest('hex');
  return ['Cargo.lock', 'Cargo.toml', 'build.sh', 'engine.wasm', 'wasi.wat', ...sources]
    .sort()
    .map((file) => `${hashOf(file)}  ${file}\n`)
    .join('');
}

if (process.argv[2] === '--write') {
  const folder = fileURLToPath(new URL('.', import.meta.url));
  writeFileSync(join(folder, 'stamp.sha256'), stampOf(folder));
}
