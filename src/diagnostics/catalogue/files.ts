import type { Entry } from '../entry.ts';

export const files = {
  HIRA_BAD_ENCODING: {
    when: 'A file that is read as text is neither UTF-8 nor UTF-16.',
    message: 'Cannot read {file} as text: {cause}.',
    remedy: 'Save the file as UTF-8. A module can read any other data with readBytes.',
  },
  HIRA_GLOB_TOO_LARGE: {
    when: 'The braces of a glob multiply to more than 256 alternatives.',
    message: 'The glob "{pattern}" has more than {limit} alternatives.',
    remedy: 'Use a wildcard, or split it into several globs.',
  },
} as const satisfies Record<string, Entry>;
