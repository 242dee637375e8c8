import { createServer, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { useBrowser } from '../helpers/browser.js';
import { buildExample, copyExample } from '../helpers/examples.js';

const open = useBrowser();

const TEXT = '"><img src=x onerror=alert(1)> & ]]>';
const POST = `---\ntitle: '${TEXT}'\ndate: 2030-01-01\nsummary: '${TEXT}'\ntags: ['${TEXT}']\n---\n${TEXT}\u0008`;
const ADDRESS = { host: '127.0.0.1', port: 0 };

async function serveBuild(project, config) {
  await buildExample(project, config);
  return preview({ ...config, preview: ADDRESS });
}

async function serveSources(_, config) {
  return (await createServer({ ...config, server: ADDRESS })).listen();
}

test.each([
  ['built', serveBuild],
  ['in dev', serveSources],
])('the blog works %s under a base, and its feed is Atom', async (_, serve) => {
  const project = copyExample('blog', { 'posts/déjà vu #1.md': POST });
  const server = await serve(project, { root: project.root, base: '/notes/', logLevel: 'silent' });
  onTestFinished(() => server.close());
  const { page, seen } = await open(server.resolvedUrls.local[0], { hmr: false });
  await page.setViewportSize({ width: 360, height: 700 });
  const titles = () => page.locator('.entry h2').allTextContents();
  const isSound = () =>
    page.evaluate(() => ({
      images: document.images.length,
      isStyled: getComputedStyle(document.body).maxWidth !== 'none',
      fits: document.documentElement.scrollWidth <= innerWidth,
    }));

  await page.getByRole('link', { name: TEXT }).last().waitFor();
  expect(await titles()).toHaveLength(5);
  await expect.poll(isSound, { timeout: 20_000 }).toEqual({ images: 0, isStyled: true, fits: true });

  await page.locator('.entry a').first().click();
  await page.waitForURL(/posts/);
  expect(await page.locator('.post h1').textContent()).toBe(TEXT);
  await page.locator('[rel=prev]').click();
  await page.waitForURL(/leave-the-parser/);
  expect(await isSound()).toEqual({ images: 0, isStyled: true, fits: true });
  await page.getByRole('link', { name: 'markdown' }).click();
  await page.waitForURL(/tag=markdown/);
  expect(await titles()).toEqual(['Leave the parser at home', 'The thirtieth of February']);

  const feed = await page.evaluate(async () => {
    const text = await (await fetch(document.querySelector('link[rel=alternate]').href)).text();
    const { documentElement: root } = new DOMParser().parseFromString(text, 'application/xml');
    const fields = (parent) =>
      Object.fromEntries([...parent.children].map((one) => [one.localName, one.textContent]));
    return {
      namespace: root.namespaceURI,
      errors: root.querySelectorAll('parsererror').length,
      head: fields(root),
      entries: [...root.querySelectorAll('entry')].map(fields),
    };
  });
  const required = { id: expect.stringMatching(/^https:\S+$/), updated: '2030-01-01T00:00:00.000Z' };
  expect(feed).toMatchObject({ namespace: 'http://www.w3.org/2005/Atom', errors: 0, entries: { length: 5 } });
  expect(feed.head).toMatchObject({ ...required, title: 'Ahead of Time', author: 'Ahead of Time' });
  expect(feed.entries[0]).toMatchObject({
    ...required,
    title: TEXT,
    content: expect.stringContaining('&lt;img'),
  });
  expect(seen.errors).toEqual([]);
});
