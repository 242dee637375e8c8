import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { useBrowser } from '../helpers/browser.js';
import { eventually } from '../helpers/dev.js';
import { packedTarball, run } from '../helpers/packed.js';
import { startVite, VITE } from '../helpers/processes.js';
import { createProject } from '../helpers/project.js';

const open = useBrowser();
const greeting = (word) => `'use hira';\nexport const outputs = { text: '${word}'.toUpperCase() };\n`;
const BLOCK = "namespace inner {\n  'use hira';\n  export const outputs = { text: 'x' };\n}";

/** For each template, a root component that shows an output, and a counter whose state should survive. */
const TEMPLATES = {
  react: {
    file: 'src/App.tsx',
    keepsState: true,
    app: `import { useState } from 'react';
import { outputs } from './greeting.ts';
export default function App() {
  const [count, setCount] = useState(0);
  return <button id="out" onClick={() => setCount(count + 1)}>{outputs.text} {count}</button>;
}`,
  },
  vue: {
    file: 'src/App.vue',
    app: `<script setup lang="ts">
import { ref } from 'vue';
import { outputs } from './greeting.ts';
const count = ref(0);
</script>
<template><button id="out" @click="count++">{{ outputs.text }} {{ count }}</button></template>`,
  },
  svelte: {
    file: 'src/App.svelte',
    app: `<script lang="ts">
import { outputs } from './greeting';
let count = $state(0);
</script>
<button id="out" onclick={() => count++}>{outputs.text} {count}</button>`,
  },
};

describe.each(Object.keys(TEMPLATES))('the %s template', { timeout: 180_000 }, (framework) => {
  const { file, app, keepsState } = TEMPLATES[framework];
  let project, config;
  beforeAll(() => {
    project = createProject({}, { keep: true });
    project.write({ node_modules: null, 'package.json': null });
    run(project.root, 'npx', [
      '--yes',
      'create-vite@9',
      '.',
      '--template',
      `${framework}-ts`,
      '--no-interactive',
    ]);
    run(project.root, 'npm', ['install', '--save-dev', '--prefer-offline', packedTarball()]);
    config = project.read('vite.config.ts');
  }, 300_000);
  afterAll(() => project?.remove());

  describe.each([
    ['before', '[hira(), $1]'],
    ['after', '[$1, hira()]'],
  ])("with hira %s the framework's plugin", (_, plugins) => {
    const reset = () =>
      project.write({
        'vite.config.ts': `import hira from 'hira/vite'\n${config.replace(/\[(\w+\(\))\]/, plugins)}`,
        'src/greeting.ts': greeting('one'),
        [file]: app,
      });

    test('updates the page without a reload, and builds', async () => {
      reset();
      const dev = await startVite(project.root, ['--force']);
      const { page, text, seen } = await open(dev.url);
      await eventually(text).toBe('ONE 0');
      await page.click('#out');
      project.write({ 'src/greeting.ts': greeting('two') });
      // Vue and Svelte set a component up anew when a file that it imports changes.
      await eventually(text).toBe(keepsState ? 'TWO 1' : 'TWO 0');
      expect(seen).toMatchObject({ loads: 1, errors: [] });
      await dev.stop();

      // The templates' scripts check the types of the config and of the application too.
      run(project.root, 'npm', ['run', 'build']);
      const built = await open((await startVite(project.root, ['preview'])).url, { hmr: false });
      await eventually(built.text).toBe('TWO 0');
    });

    if (framework === 'react')
      test('runs a block beside a component', async () => {
        reset();
        const beside = (word) =>
          app
            .replace(/import { outputs.*/, `${BLOCK.replace("'x'", `'${word}'.repeat(2)`)}`)
            .replace('{outputs', '{inner.outputs');
        project.write({ [file]: beside('a') });
        const { page, text } = await open((await startVite(project.root)).url);
        await eventually(text).toBe('aa 0');
        await page.click('#out');
        project.write({ [file]: beside('b') });
        await eventually(text).toBe('bb 1');
      });
    else
      test('refuses a block in a script, and says what to do', async () => {
        reset();
        project.write({ [file]: app.replace('</script>', `${BLOCK}\n</script>`) });
        const advice = new RegExp(
          `cannot live in a \\.${framework} file[^]*Move it to a \\.ts or \\.js file`,
        );
        const { status, output } = run(project.root, process.execPath, [VITE, 'build'], { mayFail: true });
        expect([status, output]).toEqual([1, expect.stringMatching(advice)]);
        const { text, overlay } = await open((await startVite(project.root)).url);
        await eventually(overlay).toMatch(advice);
        project.write({ [file]: app });
        await eventually(async () => [await text(), await overlay()]).toEqual(['ONE 0', null]);
      });
  });
});
