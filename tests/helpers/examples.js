import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { createProject, REPO } from './project.js';

const NOT_SOURCE = /^(?:node_modules|dist|hira-gen|hira-env\.d\.ts|package-lock\.json)$/;

function sourcesOf(folder, prefix = '') {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !NOT_SOURCE.test(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory()
        ? sourcesOf(path, `${prefix}${entry.name}/`)
        : [[prefix + entry.name, readFileSync(path, 'utf8')]];
    });
}

export function filesOfExample(name) {
  return Object.fromEntries(sourcesOf(join(REPO, 'fixtures', name)));
}

/** A temporary copy of fixtures/NAME, with `changes` laid over it and its dependencies linked in. */
export function copyExample(name, changes = {}, options = {}) {
  const files = filesOfExample(name);
  const packages = Object.keys(JSON.parse(files['package.json']).devDependencies).filter(
    (one) => one !== 'hira',
  );
  return createProject({ ...files, ...changes }, { packages, ...options });
}

/** `vite build` with the example's own config. */
export function buildExample(project, config = {}) {
  return build({ root: project.root, logLevel: 'silent', ...config });
}

/** Starts the built RPC example on a free loopback port. */
export async function startRpcServer(project) {
  const server = spawn(process.execPath, ['dist/main.js'], {
    cwd: project.root,
    env: { ...process.env, PORT: '0' },
  });
  const exited = once(server, 'exit');
  const [line] = await Promise.race([once(server.stdout, 'data'), exited]);
  const { origin, port } = new URL(/http:\S+/.exec(line)[0]);
  return { url: origin, port, stop: () => (server.kill(), exited) };
}
