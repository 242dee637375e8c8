import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const CHANGING = ['mkdirSync', 'writeFileSync', 'renameSync', 'unlinkSync', 'rmdirSync'];

/**
 * Calls `before(name, tear)` ahead of each call that changes the disk, until the returned function is called.
 * `tear` does half of a write.
 */
export function interceptChanges(before) {
  const real = { ...fs };
  for (const name of CHANGING) {
    fs[name] = (...args) => {
      const [file, bytes, options] = args;
      before(
        name,
        () => name === 'writeFileSync' && real[name](file, bytes.subarray(0, bytes.length >> 1), options),
      );
      return real[name](...args);
    };
  }
  syncBuiltinESMExports();
  return () => {
    for (const name of CHANGING) fs[name] = real[name];
    syncBuiltinESMExports();
  };
}
