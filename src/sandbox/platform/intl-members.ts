// What the sandbox has of Intl. The guest builds its classes from these lists, and the host answers no more.

export const SERVICES = {
  Collator: ['compare'],
  DateTimeFormat: ['format', 'formatToParts', 'formatRange', 'formatRangeToParts'],
  DisplayNames: ['of'],
  ListFormat: ['format', 'formatToParts'],
  NumberFormat: ['format', 'formatToParts', 'formatRange', 'formatRangeToParts'],
  PluralRules: ['select', 'selectRange'],
  RelativeTimeFormat: ['format', 'formatToParts'],
  Segmenter: ['segment'],
};

export type Service = keyof typeof SERVICES;

export const LOCALE_FIELDS = [
  'baseName',
  'calendar',
  'caseFirst',
  'collation',
  'hourCycle',
  'language',
  'numberingSystem',
  'numeric',
  'region',
  'script',
];

/** Node 20 has these as properties, and later versions as methods such as `getWeekInfo`. */
export const LOCALE_INFO = [
  'calendars',
  'collations',
  'hourCycles',
  'numberingSystems',
  'textInfo',
  'timeZones',
  'weekInfo',
];

export function getterName(info: string): string {
  return `get${info[0].toUpperCase()}${info.slice(1)}`;
}
