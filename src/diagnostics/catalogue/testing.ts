import type { Entry } from '../entry.ts';

export const testing = {
  HIRA_TEST_NO_FILE: {
    when: '`runComponent` cannot find the file that it was given.',
    message: 'Cannot find {component} from {root}.',
    remedy: "Paths start at the root. For one beside the test, pass new URL('./file.ts', import.meta.url).",
  },
  HIRA_TEST_NO_COMPONENT: {
    when: '`runComponent` cannot tell which component of a file to run.',
    message: 'Cannot choose a component in {file}: {reason}.',
    remedy:
      "A component starts with 'use hira' and exports a class Input. Export its block, and pass its name as `name`.",
  },
  HIRA_TEST_BAD_OPTION: {
    when: 'An option of `runComponent` is unknown, or has the wrong kind of value.',
    message: 'runComponent cannot take {option}: {reason}.',
    remedy: 'The options are {options}.',
  },
} as const satisfies Record<string, Entry>;
