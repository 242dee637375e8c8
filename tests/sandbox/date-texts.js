import fc from 'fast-check';

const days = [
  '2020-03-08',
  '2020-3-8',
  '3/8/2020',
  '8-Mar-2020',
  'Sun, 08 Mar 2020',
  'March 8, 99',
  '2021-02-31',
  '2020-13-01',
  '0001-01',
  '+012020-03-08',
  '2020',
  '8.3.2020',
];
const times = [
  '',
  'T02:30',
  'T24:00:00',
  'T23:59:59.999',
  ' 02:30',
  ' 2:30:15.1234',
  ' 2:30 pm',
  't02:30:15,5',
];
const zones = [
  '',
  '',
  'Z',
  ' UTC',
  ' EST',
  '+05:30',
  '-0500',
  ' GMT-5',
  ' +0100 (CET)',
  ' (a (UTC) b',
  ' CET',
];

/** Dates as people write them, valid or not. */
export const dateText = fc
  .tuple(...[days, times, zones].map((pieces) => fc.constantFrom(...pieces)), fc.nat(4))
  .map(([day, time, zone, order]) => (order ? day + time + zone : `${time} ${day}${zone}`));
