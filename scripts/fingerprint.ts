import { createHash } from 'node:crypto';
import type { Plugin } from 'vite';

/** Writes a digest of the whole build, engine included. A cache made by any other build is ignored. */
export function fingerprint(): Plugin {
  return {
    name: 'fingerprint',
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        const hash = createHash('sha256');
        for (const name of Object.keys(bundle).sort()) {
          const output = bundle[name];
          hash.update(name).update(output.type === 'chunk' ? output.code : output.source);
        }
        this.emitFile({ type: 'asset', fileName: 'fingerprint', source: hash.digest('base64url') });
      },
    },
  };
}
