// For each framework, an application that shows `line` in a page, and `secret` from code that only the server loads.

const SECRET = `'use hira';
import type { L0Assets, L0Core, L0FileReader } from 'hira';
export const CAPABILITY_PARAMS = { READ_FILES: ['package.json', 'content/a.txt'], ASSETS: ['feeds/server.txt'] };
export const outputs = { secret: 'placeholder' };
export function config(core: L0Core, reader: L0FileReader, assets: L0Assets) {
  const text = JSON.parse(reader.readText('package.json')!).name + '-' + reader.readText('content/a.txt');
  core.setOutput('secret', text + ' ' + assets.emit('feeds/server.txt', text));
}`;

export const ENV = { NUXT_TELEMETRY_DISABLED: '1', DO_NOT_TRACK: '1', HOST: '127.0.0.1' };

export const nuxtConfig = (more) =>
  `export default { telemetry: false, devtools: { enabled: false }, compatibilityDate: '2025-07-15', ${more} };`;

const listen = (port) => ['--host', '127.0.0.1', '--port', String(port)];

export const FRAMEWORKS = {
  Nuxt: {
    install: 'nuxt',
    node: 'node@24',
    files: {
      'nuxt.config.ts': nuxtConfig("modules: ['hira/nuxt']"),
      // As in Nuxt's template. It tells the command line of Nuxt's aliases.
      'tsconfig.json': {
        files: [],
        references: ['app', 'server'].map((part) => ({ path: `./.nuxt/tsconfig.${part}.json` })),
      },
      'server/secret.ts': SECRET,
      // In dev, Nitro does not bundle such a file unless it is told to.
      'lib/secret.js': `import { twice } from './twice.js' with { type: 'macro' };
export { outputs } from '../server/secret.ts';
export const four = twice(2);`,
      'lib/twice.js': 'export const twice = (number) => number * 2;',
      'server/api/secret.ts': `import { four, outputs } from '~~/lib/secret.js';
export default defineEventHandler(() => (four === 4 ? outputs.secret : 'No macro'));`,
      'app/app.vue': `<script setup lang="ts">
import { twice } from '~~/lib/twice.js' with { type: 'macro' };
import { line } from './line.ts';
const live = ref('');
onMounted(() => (live.value = twice(2) === 4 ? line : 'No macro'));
</script>
<template><p id="server">{{ line }}</p><p id="out">{{ live }}</p></template>`,
    },
    dev: (port) => ['node_modules/.bin/nuxt', 'dev', '--no-fork', ...listen(port)],
    build: ['node_modules/.bin/nuxt', 'build'],
    serve: ['.output/server/index.mjs'],
  },
  'React Router': {
    install: 'react-router',
    files: {
      'vite.config.ts': `import { reactRouter } from '@react-router/dev/vite';
import hira from 'hira/vite';
export default { plugins: [reactRouter(), hira({ scan: ['app/texts.ts'] })] };`,
      // Outside `scan`, so the client's build knows nothing of it.
      'app/secret.ts': SECRET,
      'app/routes.ts':
        "export default [{ index: true, file: 'home.tsx' }, { path: 'api/secret', file: 'api.ts' }];",
      'app/api.ts': `import { outputs } from './secret.ts';
export const loader = () => new Response(outputs.secret);`,
      'app/root.tsx': `import { Links, Outlet, Scripts } from 'react-router';
export default function Root() {
  return <html><head><link rel="icon" href="data:," /><Links /></head><body><Outlet /><Scripts /></body></html>;
}`,
      'app/home.tsx': `import { useEffect, useState } from 'react';
import { line } from './line.ts';
export default function Home() {
  const [isLive, setLive] = useState(false);
  useEffect(() => setLive(true), []);
  return <><p id="server">{line}</p><p id="out">{isLive && line}</p></>;
}`,
    },
    dev: (port) => ['node_modules/.bin/react-router', 'dev', ...listen(port)],
    // React Router may load an update and not render it (see docs/dev.md). This renders what the page has loaded.
    renderUpdates: `import('/@id/__x00__virtual:react-router/hmr-runtime').then((hmr) => hmr.default.performReactRefresh()).then(() => {})`,
    build: ['node_modules/.bin/react-router', 'build'],
    serve: ['node_modules/.bin/react-router-serve', 'build/server/index.js'],
  },
};
