import type { Entry } from '../entry.ts';

export const policy = {
  HIRA_NOT_DECLARED: {
    when: 'A module uses a value that its `CAPABILITY_PARAMS` do not request.',
    message: '{module} was denied {key} {value}, which it does not request. It declares {declared}.',
    remedy: "If it should have this, the module's author adds {glob} to CAPABILITY_PARAMS.{key}.",
  },
  HIRA_NOT_ALLOWED: {
    when: 'An installed module uses a value that it requests, but `allow` is narrower than the request.',
    message: '{module} was denied {key} {value}. It declares {declared}, but "allow" lists {allowed}.',
    remedy: 'To allow it, run: {command}',
  },
  HIRA_DENIED: {
    when: 'A module uses a value that `deny` lists.',
    message: '{module} was denied {key} {value} by the "deny" entry {entry}. It declares {declared}.',
    remedy:
      '"deny" wins over everything. Remove or narrow that entry in hira.json or the options of the plugin.',
  },
  HIRA_UNDECIDED: {
    when: 'An installed module has requests that neither `allow` nor `deny` decides.',
    message: '{module} requests what you have not allowed{through}:\n{requests}',
    remedy:
      'To allow it, run: {command}\nTo decide each request by itself, run: npx hira review --interactive',
  },
  HIRA_ASKS_FOR_MORE: {
    when: 'An installed module that has been allowed some requests now has more, as after an update.',
    message: '{module} requests more than you have allowed{through}:\n{requests}',
    remedy:
      'To allow the lines marked +, run: {command}\nTo decide each by itself, run: npx hira review --interactive',
  },
  HIRA_USE_DENIED: {
    when: 'A module configures a module of another package, and `deny` lists that under `USES`.',
    message: '{module} uses {used}{through}, which the "deny" entry {entry} under USES forbids.',
    remedy: 'Stop using {module}, or remove that entry from hira.json or the options of the plugin.',
  },
} as const satisfies Record<string, Entry>;
