import type { Entry } from '../entry.ts';

export const sandbox = {} as const satisfies Record<string, Entry>;
