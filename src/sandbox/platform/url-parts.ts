/** The parts of a URL that can be assigned. The guest imports this too. */
export const URL_PARTS = [
  'href',
  'protocol',
  'username',
  'password',
  'host',
  'hostname',
  'port',
  'pathname',
  'search',
  'hash',
] as const;

export type UrlParts = Record<(typeof URL_PARTS)[number] | 'origin', string>;
