import { clearCache, makeProject, printGoal, printRace, race } from './measure.js';

// Each file asks one shared macro for a table of 64 numbers from its own seed.
function makeTable(seed) {
  const table = [];
  for (let i = 0, state = seed + 1; i < 64; i++) table.push((state = (state * 48271) % 2147483647) % 1000);
  return table;
}

const MACRO = `export ${makeTable}`;
const viaAttribute = (seed) => `import { makeTable } from './table.js' with { type: 'macro' };
export const outputs = { table: makeTable(${seed}) };`;

const HIRA = {
  plugin: { from: 'hira/vite', call: 'plugin()' },
  shared: {
    'src/table.ts': `'use hira';
import type { L0Core } from 'hira';
${makeTable}
export class Input { seed = 0; }
export const outputs = { table: [0] };
export function config(input: Input, core: L0Core) { core.setOutput('table', makeTable(input.seed)); }`,
  },
  file: (seed) => `'use hira';
import * as table from './table';
export const outputs = { ...table.outputs };
export function config(input: table.Input) { input.seed = ${seed}; }`,
};

const LITERALS = { file: (seed) => `export const outputs = { table: ${JSON.stringify(makeTable(seed))} };` };

const KINDS = {
  literals: LITERALS,
  'unplugin-parcel-macros': {
    plugin: { from: 'unplugin-parcel-macros', call: 'plugin.vite()' },
    shared: { 'src/table.js': MACRO },
    file: viaAttribute,
  },
  'unplugin-macros': {
    plugin: { from: 'unplugin-macros/vite', call: 'plugin()' },
    shared: { 'src/table.js': MACRO },
    file: viaAttribute,
  },
  'vite-plugin-compile-time': {
    plugin: { from: 'vite-plugin-compile-time', call: 'plugin()' },
    shared: { 'src/table.js': MACRO },
    file: (seed) =>
      `import { makeTable } from './table.js';\nconst table = compileTime(() => makeTable(${seed}));\nexport const outputs = { table };`,
  },
  'hira cold': { ...HIRA, isCold: true },
  'hira warm': HIRA,
  'literals, with hira listed': { ...LITERALS, plugin: HIRA.plugin },
};

const checksum = (all) =>
  all.reduce((sum, { table }) => table.reduce((inner, n) => (inner * 31 + n) % 1000003, sum), 0);
const seedsUpTo = (count) => Array.from({ length: count }, (_, seed) => seed);

/** A project that prints the checksum of its seeds' tables. */
function projectOf(name, seeds, files, { plugin, shared, isCold }) {
  const root = makeProject(`${name} ${seeds.length}`, { ...shared, ...files }, plugin);
  const expected = String(checksum(seeds.map((seed) => ({ table: makeTable(seed) }))));
  return { root, expected: () => expected, before: () => isCold && clearCache(root) };
}

function contender(name, count) {
  const kind = KINDS[name];
  const seeds = seedsUpTo(count);
  const main = [
    ...seeds.map((seed) => `import { outputs as t${seed} } from './m${seed}';`),
    `console.log((${checksum})([${seeds.map((seed) => `t${seed}`)}]));`,
  ];
  const files = {
    ...Object.fromEntries(seeds.map((seed) => [`src/m${seed}.ts`, kind.file(seed)])),
    'src/main.ts': main.join('\n'),
  };
  return projectOf(name, seeds, files, kind);
}

/** The same modules as the blocks of one file. */
function inOneFile(count) {
  const seeds = seedsUpTo(count);
  const main = [
    "import * as table from './table';",
    ...seeds.map((seed) => `namespace m${seed} {\n${HIRA.file(seed).replace(/^import.*/m, '')}\n}`),
    `console.log((${checksum})([${seeds.map((seed) => `m${seed}.outputs`)}]));`,
  ];
  return projectOf('blocks', seeds, { 'src/main.ts': main.join('\n') }, KINDS['hira cold']);
}

const contenders = (names, count) => Object.fromEntries(names.map((name) => [name, contender(name, count)]));

export function tables({ rounds, sizes, without }) {
  for (const count of sizes) {
    const medians = race(
      contenders(
        Object.keys(KINDS)
          .slice(0, 6)
          .filter((name) => !without.includes(name)),
        count,
      ),
      // With one file the differences are small against the noise, and a round is cheap.
      count === 1 ? rounds * 5 : rounds,
    );
    const ratio = (a, b) => medians[a].ms / medians[b].ms;
    printRace(`${count} files`, medians);
    printGoal('warm against unplugin-parcel-macros', ratio('hira warm', 'unplugin-parcel-macros'), 1);
    printGoal('cold against unplugin-macros', ratio('hira cold', 'unplugin-macros'), 1);
    if (count === 2000)
      printGoal('peak memory above literals', medians['hira cold'].mb - medians.literals.mb, 250, ' MB');
  }
}

export function idle({ rounds }) {
  // The difference is small against the noise, and a round is cheap.
  const medians = race(contenders(['literals', 'literals, with hira listed'], 2000), rounds * 15);
  printRace('2000 plain files and no module', medians);
  printGoal('against no hira', medians['literals, with hira listed'].ms / medians.literals.ms, 1.1);
}

export function scale({ rounds }) {
  const medians = race(
    {
      2000: contender('hira cold', 2000),
      20000: contender('hira cold', 20_000),
      '2000 in one file': inOneFile(2000),
    },
    Math.min(rounds, 3),
  );
  printRace('hira cold, by the number of modules', medians);
  printGoal('20000 against 2000', medians[20_000].ms / medians[2000].ms, 12);
}
