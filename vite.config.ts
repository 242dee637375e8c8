import { existsSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { sandboxEngine } from './scripts/bake.ts';
import { fingerprint } from './scripts/fingerprint.ts';

const entries = {
  index: 'src/index.ts',
  vite: 'plugin/vite.ts',
  rollup: 'plugin/rollup.ts',
  testing: 'src/testing/index.ts',
  bin: 'src/cli/bin.ts',
  worker: 'src/sandbox/worker/main.ts',
};

export default defineConfig(({ command }) => ({
  plugins: [sandboxEngine(import.meta.dirname), fingerprint()],
  // Dependencies are bundled: loading them file by file would cost more than most builds spend in hira.
  ssr: { noExternal: command === 'build' || undefined, external: ['vite', 'rolldown'] },
  build: {
    ssr: true,
    ssrEmitAssets: true,
    target: 'node20',
    license: { fileName: 'bundled-NOTICES.md' },
    rolldownOptions: {
      input: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
      output: { chunkFileNames: 'chunks/[name]-[hash].js' },
    },
  },
  test: {
    include: ['tests/**/*.test.{js,ts}'],
    exclude: ['**/node_modules/**', 'tests/cases/**'],
    globalSetup: 'scripts/build-if-stale.ts',
    testTimeout: 60_000,
  },
}));
