import type { PolicyKey } from '../../config/options.ts';

/** What a grant lets a module do, for somebody who is about to give it. */
export const MEANINGS: Record<PolicyKey, string> = {
  FILES: 'write these files under outDir',
  CODE_READ: 'see the signatures of these functions of yours',
  CODE_WRITE: "add this code to your module, where it runs with the application's rights",
  READ_FILES: 'read these files of the project',
  ENV: 'read these environment variables',
  ASSETS: "add these files to the bundle's output, which you publish",
  RUNTIME: 'add code to this runtime, which `hira run` runs outside the sandbox, with your full rights',
  USES: "configure this module and read its outputs, and so make use of that module's grants",
};
