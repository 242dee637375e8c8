import { expect, test } from 'vitest';
import { filesOfExample } from '../helpers/examples.js';
import { installProject } from '../helpers/packed.js';

/** Rolldown prints this for a build that takes some seconds, as any may on a busy machine. */
const TIMINGS = /^\S*\[PLUGIN_TIMINGS\][^]*?^Learn more at .*\n*/m;

test.each([
  ['blog', 'dist/feed.xml'],
  ['rpc', 'hira-gen/client.py'],
  ['cloud', 'hira-gen/runtimes/deploy.mjs'],
  ['npm-package', 'hira-gen/runtimes/pack.mjs'],
])(
  'a copy of the %s example installs and builds with its own scripts',
  (name, product) => {
    const files = filesOfExample(name);
    const manifest = JSON.parse(files['package.json']);
    delete manifest.devDependencies.hira;
    const project = installProject({ ...files, 'package.json': manifest });
    expect(project.run('npm', ['run', 'build']).stderr.replace(TIMINGS, '')).toBe('');
    expect(project.exists(product)).toBe(true);
  },
  300_000,
);
