import { isBuiltin } from 'node:module';
import { diagnostic, HiraError, type Location, type Params } from '../diagnostics/diagnostic.ts';
import type { Failure } from '../sandbox/guest/program.ts';

const ADVICE: [RegExp, string][] = [
  [/^fs\b/, 'Read files with L0FileReader, and write them with L0AppendFile or L0Assets.'],
  [/^(?:process|os)$/, 'Read environment variables with L0Env.'],
  [
    /^(?:child_process|https?|http2|net|tls|dgram|dns|cluster|worker_threads)\b/,
    'A build has no network and starts no programs. Put that work in a runtime, with L0RuntimeCreator.',
  ],
  [/^url$/, 'URL and URLSearchParams are globals in the sandbox.'],
  [
    /^path\b/,
    'L0FileReader and L0AppendFile take plain paths with forward slashes; the package pathe can join them.',
  ],
];

export function notFound(specifier: string): Failure {
  if (!isBuiltin(specifier) && !specifier.startsWith('node:'))
    return { code: 'HIRA_UNRESOLVED', params: { specifier } };
  const name = specifier.replace(/^node:/, '');
  const advice =
    ADVICE.find(([pattern]) => pattern.test(name))?.[1] ??
    'Use a package that is plain JavaScript instead; no capability offers this.';
  return { code: 'HIRA_NODE_BUILTIN', params: { specifier, advice } };
}

export function refused(specifier: string, reason: string): Failure {
  return { code: 'HIRA_IMPORT_REFUSED', params: { specifier, reason } };
}

/** The error for an import that is needed for certain. `chain` is the files through which it was reached. */
export function importError({ code, params }: Failure, chain: string, location: Location): HiraError {
  return new HiraError(diagnostic(code, { ...params, chain } as Params<typeof code>, location));
}
