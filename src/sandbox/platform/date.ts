import { text } from './arguments.ts';

const ISO_DATE = /^(?:\d{4}|[+-]\d{6})(?:-\d\d){0,2}$/;
const ISO_TIME = /^(?:\d{4}|[+-]\d{6})(?:-\d\d){0,2}T/i;
const ZONE_NAME = /^(?:utc?|gmt|z|[cemp][sd]t)$/i;
const MONTH_NAME = /^(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)/i;

/** A number with its colons or point, a word (to V8, all from A upwards but spaces), or any other character. */
const TOKEN = /(\d+)(::|:\.?|\.)?|[^\s\0-@]+|./gs;

/** `Date.parse` as under TZ=UTC. A worker cannot change its zone, so text without one is given one. */
export function parseDate(value: unknown): number {
  const input = text(value);
  const time = Date.parse(input);
  if (Number.isNaN(time)) return NaN;
  const bare = withoutComments(input.split('\0', 1)[0]);
  if (ISO_DATE.test(bare) || namesZone(bare)) return time;
  return Date.parse(ISO_TIME.test(bare) ? `${bare}Z` : `${bare} UTC`);
}

/** Follows V8's reading of a valid date just far enough to tell an offset's sign from a date's dash. */
function namesZone(input: string): boolean {
  let sawNumber = false;
  let timeParts = 0;
  let inFraction = false;
  let afterDatePart = false;
  for (const [token, digits, mark] of input.matchAll(TOKEN)) {
    if (sawNumber && ZONE_NAME.test(token)) return true;
    if (timeParts > 0 && (token === '+' || (token === '-' && !afterDatePart))) return true;
    afterDatePart = MONTH_NAME.test(token);
    if (digits === undefined) continue;
    sawNumber = true;
    const fitsTime = timeParts > 0 && timeParts < 4 && Number(digits) < (timeParts === 3 ? 1000 : 60);
    if (mark?.startsWith(':')) timeParts += mark === '::' ? 2 : 1;
    else if (fitsTime || inFraction) timeParts = 4;
    else afterDatePart = true;
    inFraction = fitsTime && mark === '.';
  }
  return false;
}

/** V8 skips what stands in parentheses, which may nest and need not close. */
function withoutComments(input: string): string {
  let depth = 0;
  let bare = '';
  for (const char of input) {
    if (char === '(') bare += depth++ === 0 ? ' ' : '';
    else if (depth === 0) bare += char;
    else if (char === ')') depth--;
  }
  return bare;
}
