import { createRequire } from 'node:module';
import { afterAll, expect, test } from 'vitest';
import { buildWithRollup } from '../helpers/bundlers.js';
import { buildExample, copyExample } from '../helpers/examples.js';
import { makePosts } from '../helpers/posts.js';
import { readTree } from '../helpers/project.js';
import { tsc } from '../helpers/tsc.js';

const { runComponent } = createRequire(import.meta.url)('../../dist/testing.js');

const project = copyExample('blog', {}, { keep: true });
afterAll(project.remove);

const post = (front, body = 'Text') => `---\n${front}\n---\n${body}`;
const GOOD = 'title: A\ndate: 2026-01-02\nsummary: B';
const run = (files, input = { url: 'https://example.com/blog/' }) =>
  runComponent('./src/blog', { root: project.root, input, files });

test('builds pages, a feed and a bundle with no parser, the same under Vite and Rollup', async () => {
  await buildExample(project);
  const dist = readTree(project.path('dist'));
  const [, bundle] = Object.entries(dist).find(([file]) => file.endsWith('.js'));
  expect(bundle).toContain('Leave the parser at home');
  expect(bundle).not.toMatch(/failsafe|blockquote|began as a Markdown/);
  expect(bundle.length).toBeLessThan(6000);
  expect(dist['posts/leave-the-parser-at-home.html']).toContain('<h2>What goes where</h2>');
  expect(dist['feed.xml'].match(/<entry /g)).toHaveLength(4);
  expect(await tsc(project)).toBe('');

  const { output, error } = await buildWithRollup(project);
  expect(error).toBeUndefined();
  const assets = output.filter(({ type }) => type === 'asset');
  expect(assets).toHaveLength(5);
  for (const { fileName, source } of assets) expect(source).toBe(dist[fileName]);
});

test('gives typed data, newest first and without drafts', async () => {
  const { outputs, assets } = await run({
    'posts/a.md': post(GOOD),
    'posts/déjà vu.md': post('title: 1984\ndate: 2026-02-01\nsummary: no\ntags: [x]').replaceAll(
      '\n',
      '\r\n',
    ),
    'posts/draft.md': post(`${GOOD}\ndraft: true`),
  });
  expect(outputs.posts).toEqual([
    {
      title: '1984',
      summary: 'no',
      date: new Date('2026-02-01'),
      tags: ['x'],
      minutes: 1,
      url: 'posts/d%C3%A9j%C3%A0%20vu.html',
    },
    { title: 'A', summary: 'B', date: new Date('2026-01-02'), tags: [], minutes: 1, url: 'posts/a.html' },
  ]);
  expect(Object.keys(assets)).toEqual(['feed.xml', 'posts/a.html', 'posts/déjà vu.html']);
  expect(assets['feed.xml']).toContain('<id>https://example.com/blog/posts/a.html</id>');
});

test('every mistake in front matter is an error that names its post and line', async () => {
  const { diagnostics } = await run({
    'posts/a.md': post(GOOD.replace('01-02', '02-30')),
    'posts/b.md': post(`${GOOD}\ndarft: true\ntags: one`),
    'posts/c.md': 'No front matter',
    'posts/d.md': post('title: [A]\ndate: 2026-01-02'),
    'posts/e.md': post(`${GOOD}\ntitle: Again`),
    'posts/f.md': post(GOOD),
    'posts/g.md': post(GOOD.replace('2026-01-02', 'soon')),
  });
  expect(diagnostics.map(({ message }) => message.slice(message.indexOf('posts/')))).toEqual(
    [
      'posts/a.md:3: "date" must be a day',
      'posts/b.md:5: There is no field "darft"',
      'posts/b.md:6: "tags" must be a list',
      'posts/c.md:1: Start the post with front matter',
      'posts/d.md:2: "title" must be some text',
      'posts/d.md:1: "summary" is missing',
      'posts/e.md:5: Map keys must be unique',
      'posts/g.md:3: "date" must be a day',
    ].map((start) => expect.stringContaining(start)),
  );
  expect((await run({}, {})).diagnostics).toMatchObject([{ field: 'url' }]);
});

test("a post's text stays text in pages and in the feed", async () => {
  const text = '"><x-bad>&]]>';
  const front = `title: '${text}'\ndate: 2026-03-01\nsummary: '${text}'\ntags: ['${text}']`;
  const { assets } = await run({
    'posts/a.md': post(GOOD),
    'posts/b.md': post(front, `${text}\u0008 [a](javascript:b)`),
  });
  expect(Object.keys(assets)).toHaveLength(3);
  for (const content of Object.values(assets)) {
    expect(content).toContain('&quot;&gt;&lt;x-bad&gt;&amp;]]&gt;');
    expect(content).not.toMatch(/<x-bad|href="javascript/);
  }
  expect(assets['feed.xml']).not.toContain('\u0008');
});

test('the feed holds only the newest posts', async () => {
  const { outputs, assets } = await run(makePosts(3), { url: 'https://example.com/', feedLength: 2 });
  expect(outputs.posts).toHaveLength(3);
  expect(assets['feed.xml'].match(/Post \d/g)).toEqual(['Post 2', 'Post 1']);
});
