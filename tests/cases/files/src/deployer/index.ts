'use hira';
import type { L0AppendFile as Files, L0Core } from 'hira';

export const CAPABILITY_PARAMS = { FILES: ['hello.txt'] } as const;
export class Input {
  resource = 'BUILD_TIME';
}
export const outputs = { URL: 'unset' };
export const config = async (input: Input, core: L0Core, files: Files): Promise<void> => {
  await Promise.resolve();
  files.append('hello.txt', '# deployed', `${input.resource} for ${core.usersModuleName()}`);
  core.setOutput('URL', `https://${input.resource}.example.com`);
};
