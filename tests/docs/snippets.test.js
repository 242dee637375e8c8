import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse as parseJson } from 'jsonc-parser';
import { describe, expect, test } from 'vitest';
import { parseSyntax } from '../../src/parse/syntax.ts';
import { run } from '../helpers/packed.js';
import { createProject, REPO } from '../helpers/project.js';
import { tsc } from '../helpers/tsc.js';

const PAGES = ['README.md', ...readdirSync(join(REPO, 'docs')).map((name) => `docs/${name}`)];
const textOf = (page) => readFileSync(join(REPO, page), 'utf8');
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(([, language, code]) => ({ language, code }));

/** A block that starts with a path in a comment is that file. The files of one page make one project. */
function filesOf(page) {
  const named = blocksOf(page).map(({ code }) => [/^(?:\/\/|#) ([\w./-]*\.\w+)\n/.exec(code)?.[1], code]);
  return Object.fromEntries(named.filter(([file]) => file));
}

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    noEmit: true,
    checkJs: true,
    skipLibCheck: true,
    target: 'es2023',
    module: 'preserve',
    allowImportingTsExtensions: true,
    types: ['node'],
  },
  exclude: ['hira-gen', 'node_modules'],
};

const hira = (project, ...args) =>
  run(project.root, process.execPath, [`${REPO}/dist/bin.js`, ...args], { mayFail: true });

describe.each(PAGES)('%s', (page) => {
  test('has code that parses, and links that lead somewhere', () => {
    for (const { language, code } of blocksOf(page)) {
      const errors = [];
      if (language.startsWith('json')) parseJson(code, errors, { allowTrailingComma: true });
      else if (/^[jt]s$/.test(language)) parseSyntax('snippet.ts', code.startsWith('{') ? `(${code})` : code);
      expect(errors, code).toEqual([]);
    }
    const prose = textOf(page).replace(/^```[^]*?^```$/gm, '');
    for (const [link, path, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      expect(existsSync(join(REPO, target)), link).toBe(true);
      if (!anchor) continue;
      const headings = textOf(target)
        .match(/(?<=^#+ ).*/gm)
        .map((heading) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        );
      expect(headings, link).toContain(anchor);
    }
  });

  const files = filesOf(page);
  if (Object.keys(files).length === 0) return;

  test('has files that build, pass tsc and pass their own tests', async () => {
    const project = createProject(
      { ...files, 'tsconfig.json': TSCONFIG },
      { packages: ['vite', '@types/node'] },
    );
    expect(hira(project, 'build')).toMatchObject({ status: 0 });
    expect(await tsc(project)).toBe('');
    for (const file of Object.keys(files).filter((name) => name.endsWith('.test.js'))) {
      expect(run(project.root, process.execPath, ['--test', '--test-reporter=tap', file]).stdout).toContain(
        '# fail 0',
      );
    }
  });
});

test("the README's example is the one in fixtures/hello, and fails as it shows", () => {
  const files = filesOf('README.md');
  for (const file of ['src/deployer.ts', 'src/main.ts'])
    expect(files[file]).toBe(`// ${file}\n${textOf(`fixtures/hello/${file}`)}`);
  const project = createProject({
    'src/deployer.ts': textOf('fixtures/hello/src/deployer.ts'),
    'src/main.ts': textOf('fixtures/hello/src/main.ts').replace('us-east-1', 'us-west-2'),
  });
  const shown = blocksOf('README.md').find(({ code }) => code.includes('HIRA_COMPILER_ERROR')).code;
  expect(hira(project, 'build').stderr).toContain(shown.trim());
});

test("the guide's first module expands as it shows", () => {
  const project = createProject({ 'src/primes.ts': filesOf('docs/guide.md')['src/primes.ts'] });
  const shown = blocksOf('docs/guide.md').find(({ language }) => language === 'text').code;
  expect(hira(project, 'expand', 'src/primes.ts').stdout).toContain(shown.trim());
});

test('the Makefile of the capability reference comes out as it shows', () => {
  const project = createProject({ 'src/make.ts': filesOf('docs/capabilities.md')['src/make.ts'] });
  expect(hira(project, 'build')).toMatchObject({ status: 0 });
  const shown = blocksOf('docs/capabilities.md').find(({ language }) => language === 'make').code;
  expect(project.generated()).toEqual({ Makefile: shown });
});
