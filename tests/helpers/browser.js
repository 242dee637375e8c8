import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { launchChromium } from './chromium.js';

/** Starts one browser for a test file, and gives the function that opens a page in it. */
export function useBrowser() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()), 120_000);
  afterAll(() => browser?.close(), 60_000);
  return async (url, { hmr = true } = {}) => {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const seen = { loads: 0, messages: [], errors: [] };
    page.on('request', (request) => void (seen.loads += request.isNavigationRequest() ? 1 : 0));
    page.on('pageerror', ({ message }) => seen.errors.push(message));
    const connected = new Promise((resolve) =>
      page.on('websocket', (socket) =>
        socket.on('framereceived', ({ payload }) => resolve(seen.messages.push(JSON.parse(payload)))),
      ),
    );
    await page.goto(url, { waitUntil: 'commit' });
    if (hmr) await connected;
    // A reload destroys the page under a running script. The caller polls, and asks again.
    const evaluate = (script, argument) => page.evaluate(script, argument).catch(() => '(loading)');
    return {
      page,
      seen,
      evaluate,
      text: (selector = '#out') => evaluate((one) => document.querySelector(one)?.textContent, selector),
      /** What Vite's overlay shows, or null. */
      overlay: () =>
        evaluate(
          () =>
            document.querySelector('vite-error-overlay')?.shadowRoot.querySelector('.window').innerText ??
            null,
        ),
      /** The files that the server has told the page to update. */
      updated: () =>
        seen.messages.flatMap(({ updates = [] }) => updates.map(({ acceptedPath }) => acceptedPath)),
    };
  };
}

export const PAGE =
  '<!doctype html><link rel="icon" href="data:,"><pre id="out"></pre><script type="module" src="/src/main.ts"></script>';

/** A page that shows each file's `outputs.value`, joined by spaces, and accepts updates to them. */
export function appShowing(...specifiers) {
  const main = `${specifiers.map((one, index) => `import * as m${index} from '${one}';`).join('\n')}
const modules = [${specifiers.map((_, index) => `m${index}`).join(', ')}];
const show = () => (document.querySelector('#out').textContent = modules.map((one) => one.outputs.value).join(' '));
show();
if (import.meta.hot) import.meta.hot.accept(${JSON.stringify(specifiers)}, (fresh) => {
  fresh.forEach((one, index) => (modules[index] = one ?? modules[index]));
  show();
});
`;
  return { 'index.html': PAGE, 'src/main.ts': main };
}
