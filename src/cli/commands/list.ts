import type { Command } from '../command.ts';
import { allow } from './allow.ts';
import { build } from './build.ts';
import { deny } from './deny.ts';
import { expand } from './expand.ts';
import { review } from './review.ts';
import { run } from './run.ts';

/** Every command, in the order of `hira --help`. */
export const commands: Command[] = [build, review, allow, deny, expand, run];
