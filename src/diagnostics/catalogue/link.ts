import type { Entry } from '../entry.ts';

export const link = {} as const satisfies Record<string, Entry>;
