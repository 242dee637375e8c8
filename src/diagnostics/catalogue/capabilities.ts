import type { Entry } from '../entry.ts';

export const capabilities = {} as const satisfies Record<string, Entry>;
