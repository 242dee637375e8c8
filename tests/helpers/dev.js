import { basename } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { globSync } from 'tinyglobby';
import { createLogger, createServer } from 'vite';
import { expect, onTestFinished } from 'vitest';
import { hiraVite } from './bundlers.js';

/** `expect.poll`, with time enough for a busy machine. */
export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 20 });

/** A file-form module. Each run logs `ran`, which `runsIn` counts. */
export function moduleWith({ head = '', params = {}, takes = '', body = '', outputs = '{}' }) {
  return `'use hira';
import type { L0AppendFile, L0Assets, L0CodeWriter, L0Core, L0Env, L0FileReader } from 'hira';
${head}
export const CAPABILITY_PARAMS = ${JSON.stringify(params)};
export const outputs = ${outputs};
export function config(${takes}) {
  console.log('ran');
  ${body}
}
`;
}

/** The names of the modules that have run, sorted. It empties `lines`. */
export function runsIn(lines) {
  return lines
    .splice(0)
    .flatMap((line) => /#([\w-]+): ran$/.exec(line)?.[1] ?? [])
    .sort();
}

export function collectingLogger(lines) {
  const log = (message) => void lines.push(stripVTControlCharacters(message));
  return { ...createLogger('silent'), info: log, warn: log, warnOnce: log, error: log };
}

/** Vite's dev server for a project, on a free loopback port, with its watcher ready. It stops with the test. */
export async function serve(project, { options, ...config } = {}) {
  const lines = [];
  const names = globSync('**', { cwd: project.root, ignore: ['**/node_modules', 'dist'] }).map((file) =>
    basename(file),
  );
  const server = await createServer({
    root: project.root,
    configFile: false,
    customLogger: collectingLogger(lines),
    ...config,
    plugins: [hiraVite(options), config.plugins],
    server: { host: '127.0.0.1', port: 0, ...config.server },
  });
  onTestFinished(() => server.close());
  await server.listen();
  await eventually(() => Object.values(server.watcher.getWatched()).flat()).toEqual(
    expect.arrayContaining(names),
  );
  const url = (path = '') => new URL(path, server.resolvedUrls.local[0]).href;
  return {
    server,
    lines,
    url,
    get: async (path) => (await fetch(url(path))).text(),
    /** A module's outputs as server-side code sees them, or the message of its failure. */
    outputsOf: (file) =>
      server.ssrLoadModule(`/${file}`).then(
        ({ outputs }) => outputs,
        ({ message }) => message,
      ),
  };
}
