import { explained } from './failure.ts';

export type Bag = Record<string | symbol, unknown>;

function adviceFor(name: string): string {
  if (name === 'process') return 'Read environment variables with L0Env.';
  if (name === 'import.meta')
    return 'Read variables with L0Env, and files with L0FileReader, which also has `glob`.';
  if (name === 'Buffer') return 'Use Uint8Array, TextEncoder, TextDecoder, atob and btoa.';
  if (/^(?:fetch|XMLHttpRequest|WebSocket)$/.test(name)) {
    return 'The sandbox has no network. Download the data before the build, and read it with L0FileReader.';
  }
  if (/^(?:set|clear)(?:Timeout|Interval|Immediate)$/.test(name)) {
    return 'The clock stands still in the sandbox, so there are no timers. Promises work.';
  }
  if (/^__(?:dir|file)name$/.test(name)) return 'L0FileReader takes paths relative to the project root.';
  return 'Declare or import it. Code that needs the browser or Node belongs outside `config` and `outputs`.';
}

/** A `globalThis` for one module alone: it starts as a copy of the real one, and may be changed. */
export function createGlobal(): Bag {
  const own: Bag = {};
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    if (name === 'hira') continue;
    Object.defineProperty(own, name, {
      value: (globalThis as Bag)[name],
      writable: true,
      configurable: true,
    });
  }
  own.globalThis = own;
  Object.defineProperty(own, 'global', { value: own, writable: true, configurable: true });
  return own;
}

/** Stands in for the global scope: the linker turns a free `name` into a property of this. */
export function createScope(own: Bag): Bag {
  return new Proxy(own, {
    get(target, key) {
      if (key in target || typeof key === 'symbol') return target[key];
      throw explained(new ReferenceError(`${key} is not defined`), {
        code: 'HIRA_MISSING_GLOBAL',
        params: { name: key, advice: adviceFor(key) },
      });
    },
  });
}
