// Times `vite build` of fixtures/cloud against the same page without hira: node tests/bench/cloud.js [rounds]
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const REPO = join(import.meta.dirname, '../..');
const ROUNDS = Number(process.argv[2] ?? 11);
const GOAL = 3;

const root = join(REPO, '.tmp/bench-cloud');
const remove = (...paths) =>
  paths.forEach((path) => rmSync(join(root, path), { recursive: true, force: true }));

remove('.');
mkdirSync(join(root, 'node_modules'), { recursive: true });
for (const name of ['package.json', 'tsconfig.json', 'vite.config.ts', 'index.html', 'src'])
  cpSync(join(REPO, 'fixtures/cloud', name), join(root, name), { recursive: true });
symlinkSync(REPO, join(root, 'node_modules/hira'), 'junction');
writeFileSync(
  join(root, 'plain.config.ts'),
  "import { defineConfig } from 'vite';\nexport default defineConfig({});\n",
);

function timeBuild(config, expected) {
  remove('dist');
  const started = performance.now();
  const args = [join(REPO, 'node_modules/vite/bin/vite.js'), 'build', '--config', config];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
  const ms = performance.now() - started;
  if (status !== 0 || !existsSync(join(root, expected))) throw new Error(`The build failed:\n${stderr}`);
  return ms;
}

const withHira = () => timeBuild('vite.config.ts', 'hira-gen/runtimes/deploy.mjs');
const contenders = {
  plain: () => timeBuild('plain.config.ts', 'dist/index.html'),
  cold() {
    remove('hira-gen', 'node_modules/.cache');
    return withHira();
  },
  warm: withHira,
};

// They take turns, so that a slow minute hits all alike. The first round only fills the disk cache.
const rounds = Array.from({ length: ROUNDS + 1 }, () =>
  Object.values(contenders).map((build) => build()),
).slice(1);
const medians = [0, 1, 2].map(
  (index) => rounds.map((round) => round[index]).sort((a, b) => a - b)[ROUNDS >> 1],
);
Object.keys(contenders).forEach((name, index) =>
  console.log(
    `${name.padEnd(6)}${medians[index].toFixed(0).padStart(5)} ms  ${(medians[index] / medians[0]).toFixed(2)}×`,
  ),
);
console.log(`Medians of ${ROUNDS} builds. The goal for a cold one is ${GOAL}×.`);
