import { digest } from '../../src/files/hash.ts';

export function scriptOf(code) {
  return { hash: digest(code), code };
}

/** A unit as the linker writes it. The body starts on line 2. */
function unitOf({ body, takes }) {
  const params = takes.map((type) => type[2].toLowerCase() + type.slice(3));
  const code = `function* (link) { yield; let value;
    const config = async (${params}) => {\n${body}\n};
    link.provide({ config: async (...args) => void (value = await config(...args)), outputs: () => [value] });
  }`.replace('\n', '');
  const name = digest(code);
  return { name, script: scriptOf(`hira.define('${name}', 'esm', ${code});`) };
}

/**
 * A job made by hand. `modules` is the body of a `config`, or a chain of `{ body, takes, declared }`.
 * A capability is a parameter named after its type: `L0AppendFile` is `appendFile`.
 */
export function jobOf(modules, overrides = {}) {
  const chain = (typeof modules === 'string' ? [{ body: modules }] : modules).map((module, index) => {
    const full = {
      takes: ['L0Core'],
      declared: {},
      id: index ? `parts#part${index}` : 'src/a.ts#a',
      ...module,
    };
    return { ...full, ...unitOf(full) };
  });
  const calls = chain.map(({ id, name, takes }, index) => {
    const program = JSON.stringify({ id, key: id, reads: {}, declares: [], units: [[name, []]] });
    return `steps.push(chain.step(${program}, steps[0])); await chain.config(steps[${index}], ${JSON.stringify(takes)});`;
  });
  const entrypoint = `hira.run(async (chain) => { const steps = []; ${calls.join(' ')} await chain.outputs(steps[0]); });`;
  const units = new Map(chain.map(({ name, script }) => [name, script]));
  return {
    subject: { id: 'src/a.ts#a', name: 'a', file: 'src/a.ts', packageName: 'app', functions: [] },
    scripts: [...units.values(), scriptOf(entrypoint)],
    steps: chain.map(({ id, takes, declared }) => ({
      capabilities: takes,
      grants: { module: id, declared, denied: {} },
    })),
    outputs: {},
    project: { root: process.cwd(), outDir: 'hira-gen', dts: false, cacheDir: 'node_modules/.cache/hira' },
    base: '/',
    env: {},
    ...overrides,
    limits: { timeMs: 60_000, memoryMb: 256, outputMb: 64, ...overrides.limits },
  };
}
