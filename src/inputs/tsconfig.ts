import { dirname, join } from 'node:path';
import {
  createFilesMatcher,
  createPathsMatcher,
  findTsconfig,
  parseTsconfig,
  type TsConfigResult,
} from 'get-tsconfig';

export interface CompilerSettings {
  /** The files that `paths` and `baseUrl` offer for a specifier. */
  paths(specifier: string): string[];
  jsxImportSource?: string;
}

function read(path: string): TsConfigResult[] {
  try {
    return [{ path, config: parseTsconfig(path) }];
  } catch {
    // The bundler and tsc report a broken tsconfig better than hira could.
    return [];
  }
}

/** The settings that govern a folder. A tsconfig that only lists references, as in Vite's templates, defers to them. */
export function compilerSettings(folder: string): CompilerSettings {
  const path = findTsconfig(folder) ?? findTsconfig(folder, 'jsconfig.json');
  const nearest = path ? read(path) : [];
  const referenced = (nearest[0]?.config.references ?? [])
    .map((reference) => join(dirname(path!), reference.path))
    .flatMap((target) => read(target.endsWith('.json') ? target : join(target, 'tsconfig.json')))
    .filter((found) => createFilesMatcher(found)(join(folder, 'file.ts')));
  const governing = [...referenced, ...nearest];
  const matchers = governing.map(createPathsMatcher);
  return {
    paths: (specifier) => matchers.flatMap((matcher) => matcher?.(specifier) ?? []),
    jsxImportSource: governing.map(({ config }) => config.compilerOptions?.jsxImportSource).find(Boolean),
  };
}
