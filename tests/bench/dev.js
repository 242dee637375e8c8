// Save-to-update in Chromium, and the dev server's memory. Run `npm run build` first.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { launchChromium } from '../helpers/chromium.js';
import { printGoal, writeFiles } from './measure.js';

const MODULES = 200;
const TIMED_SAVES = 100;
const SAVES = 500;
/** The watcher drops a change that follows another too closely, and work from the last save must not be timed. */
const PAUSE_MS = 120;

const COMPONENT = `'use hira';
import type { L0Core } from 'hira';
export class Input { seed = 0; }
export const outputs = { seed: 0, table: [0] };
export function config({ seed }: Input, core: L0Core) {
  core.setOutput('seed', seed);
  core.setOutput('table', Array.from({ length: 64 }, (_, index) => (seed * 48271 * index) % 1000));
}`;

const FILES = {
  hira: (seed) => `'use hira';
import * as table from './table';
export const outputs = { ...table.outputs };
export function config(input: table.Input) { input.seed = ${seed}; }`,
  plain: (seed) =>
    `export const outputs = ${JSON.stringify({ seed, table: Array.from({ length: 64 }, (_, index) => (seed * 48271 * index) % 1000) })};`,
};

function makeProject(kind) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'hira-bench-')));
  const names = Array.from({ length: MODULES }, (_, index) => `m${index}`);
  writeFiles(root, {
    'package.json': '{ "type": "module" }',
    'index.html': '<link rel="icon" href="data:,"><script type="module" src="/src/main.ts"></script>',
    ...(kind === 'hira' && { 'src/table.ts': COMPONENT }),
    ...Object.fromEntries(names.map((name, seed) => [`src/${name}.ts`, FILES[kind](seed)])),
    'src/plain.ts': FILES.plain(0),
    'src/main.ts': `${[...names, 'plain'].map((name) => `import './${name}.ts';`).join('\n')}
import.meta.hot.accept(['./m0.ts', './plain.ts'], (fresh) => {
  const at = performance.timeOrigin + performance.now();
  console.log(JSON.stringify({ seed: fresh.find(Boolean).outputs.seed, at }));
});
document.title = 'ready';`,
  });
  return root;
}

/** A dev server in its own process, with a page open on it. */
async function start(browser, kind) {
  const root = makeProject(kind);
  const child = fork(join(import.meta.dirname, 'dev-server.js'), [root, kind], { execArgv: ['--expose-gc'] });
  const [url] = await once(child, 'message');
  const page = await browser.newPage();
  await page.goto(url);
  await page.waitForFunction(() => document.title === 'ready');
  let seed = 1000;
  return {
    /** The milliseconds from the write until the page has run the new code. */
    async save(file, text) {
      await delay(PAUSE_MS);
      const updated = page.waitForEvent('console', (message) => message.text().includes(`"seed":${seed},`));
      // Playwright needs a turn to start listening.
      await delay(5);
      const content = text(++seed);
      const started = performance.timeOrigin + performance.now();
      writeFiles(root, { [file]: content });
      return JSON.parse((await updated).text()).at - started;
    },
    async megabytes() {
      child.send('memory');
      return (await once(child, 'message'))[0] / 2 ** 20;
    },
    async stop() {
      await page.close();
      child.kill('SIGKILL');
      await once(child, 'exit');
      rmSync(root, { recursive: true });
    },
  };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function latency(browser) {
  const [server, bare] = [await start(browser, 'hira'), await start(browser, 'plain')];
  const saves = {
    'a plain file, without hira': () => bare.save('src/plain.ts', FILES.plain),
    'a plain file': () => server.save('src/plain.ts', FILES.plain),
    'a hira module': () => server.save('src/m0.ts', FILES.hira),
  };
  const times = Object.fromEntries(Object.keys(saves).map((name) => [name, []]));
  for (let round = 0; round < TIMED_SAVES; round++)
    for (const name in saves) times[name].push(await saves[name]());
  await Promise.all([server.stop(), bare.stop()]);
  console.log(`Save to update among ${MODULES} modules, median of ${TIMED_SAVES} saves`);
  for (const name in times)
    console.log(`  ${name.padEnd(34)}${median(times[name]).toFixed(1).padStart(7)} ms`);
  printGoal(
    'a hira module against a plain file',
    median(times['a hira module']) / median(times['a plain file']),
    1.5,
  );
}

async function growth(browser, kind) {
  const server = await start(browser, kind);
  const before = await server.megabytes();
  for (let round = 0; round < SAVES; round++) await server.save('src/m0.ts', FILES[kind]);
  const grown = (await server.megabytes()) - before;
  await server.stop();
  return grown;
}

async function memory(browser) {
  const [plain, hira] = await Promise.all(['plain', 'hira'].map((kind) => growth(browser, kind)));
  console.log(`\nGrowth of the server's resident memory over ${SAVES} saves, after garbage collection`);
  console.log(`  ${'a plain server'.padEnd(34)}${plain.toFixed(0).padStart(7)} MB`);
  console.log(`  ${'with hira'.padEnd(34)}${hira.toFixed(0).padStart(7)} MB`);
  printGoal('above a plain server', hira - plain, 50, ' MB');
}

const browser = await launchChromium();
try {
  for (const part of [latency, memory])
    if ([undefined, part.name].includes(process.argv[2])) await part(browser);
} finally {
  await browser.close();
}
