import fc from 'fast-check';
import { dateText } from './date-texts.js';
import { madeOf, sameAsNode, sample } from './differential.js';

// The host's zone must not show through.
process.env.TZ = 'America/New_York';

const LOCALES = [
  [],
  'en-GB',
  'de',
  'sv',
  'tr',
  'ja',
  'ar-EG',
  'hi-IN',
  'zz',
  ['zz', 'fr'],
  'de-u-co-phonebk',
];
const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const word = madeOf([...'aAbBl1 -_', 'é', '\u0301', '·', '\t', '\0', 'ß'], 4);

sameAsNode({
  'localeCompare of all ASCII': [
    [ascii],
    (all) => all.map((a) => all.map((b) => a.localeCompare(b) + 1).join('')),
  ],
  'localeCompare of words': [sample(fc.tuple(word, word), 2000), ([a, b]) => a.localeCompare(b)],
  sorting: [
    LOCALES,
    (locale) => {
      const words = ['Zebra', 'äpfel', 'apple', 'Apple', 'ıi', 'item10', 'item2', 'Öl', 'oe', '中', 'あ'];
      return [undefined, { numeric: true }, { sensitivity: 'base' }, { caseFirst: 'upper' }].map(
        (options) => [
          words.toSorted((a, b) => a.localeCompare(b, locale, options)),
          words.toSorted(new Intl.Collator(locale, options).compare),
        ],
      );
    },
  ],
  'case and normal forms': [
    LOCALES,
    (locale) => {
      const text = 'Iıİi Straße ΟΔΟΣ ǆ ﬁ e\u0301 한 ㌀';
      const forms = ['NFC', 'NFD', 'NFKC', 'NFKD'].map((form) => text.normalize(form));
      return [
        text.toLocaleUpperCase(locale),
        text.toLocaleLowerCase(locale),
        text.toLocaleUpperCase(),
        forms,
      ];
    },
  ],
  numbers: [
    LOCALES,
    (locale) =>
      [
        undefined,
        { style: 'currency', currency: 'EUR' },
        { notation: 'compact' },
        { style: 'unit', unit: 'liter' },
      ].map((options) => {
        const format = Intl.NumberFormat(locale, options);
        return [
          [1234567.891, -0, NaN, 10n ** 25n].map((n) => n.toLocaleString(locale, options)),
          ['12345678901234567890.5', null, undefined, new Number(3), [4]].map(format.format),
          [
            [1000.5, null, new Date(0)].toLocaleString(locale),
            new Float64Array([1e4, 2]).toLocaleString(locale, options),
          ],
          [format.formatToParts(-1234.5), format.formatRange(3, 5), format.resolvedOptions()],
        ];
      }),
  ],
  dates: [
    LOCALES,
    (locale) =>
      [
        undefined,
        { month: 'long' },
        { timeZone: 'Asia/Tokyo', timeZoneName: 'long' },
        { hour: 'numeric', hour12: false },
      ].map((options) => {
        const date = new Date(1709249400123);
        const format = new Intl.DateTimeFormat(locale, options);
        return [
          ['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString'].map((name) =>
            date[name](locale, options),
          ),
          [
            format.format(date),
            format.formatToParts(0),
            format.formatRange(0, date),
            format.resolvedOptions(),
          ],
        ];
      }),
  ],
  'other services': [
    LOCALES,
    (locale) => [
      [0, 1, 2, 3, 11].map((n) => new Intl.PluralRules(locale, { type: 'ordinal' }).select(n)),
      new Intl.PluralRules(locale).selectRange(1, 2),
      new Intl.RelativeTimeFormat(locale, { numeric: 'auto' }).format(-1, 'day'),
      new Intl.RelativeTimeFormat(locale).formatToParts(100, 'hours'),
      new Intl.ListFormat(locale, { type: 'disjunction' }).format(new Set(['a', 'b', 'c'])),
      new Intl.DisplayNames(locale, { type: 'region' }).of('CH'),
      new Intl.DisplayNames(locale, { type: 'language', fallback: 'none' }).of('qq'),
      Intl.Collator.supportedLocalesOf(locale),
      Intl.getCanonicalLocales(locale),
    ],
  ],
  segments: [
    ['grapheme', 'word', 'sentence'],
    (granularity) => {
      const segments = new Intl.Segmenter(undefined, { granularity }).segment('Hi, 👩‍👩‍👧! 今日は晴れ。 Ok');
      return [[...segments], [-1, 0, 6, 99].map((index) => segments.containing(index))];
    },
  ],
  'Intl.Locale': () => {
    const locale = new Intl.Locale('ZH-tw-u-kn', { hourCycle: 'h23' });
    const { baseName, language, region, script, numeric, hourCycle } = locale;
    return [
      [baseName, language, region, script, numeric, hourCycle, locale.getWeekInfo?.() ?? locale.weekInfo],
      [
        `${locale.maximize()}`,
        `${locale.minimize()}`,
        (1e4).toLocaleString([locale]),
        Intl.supportedValuesOf('unit'),
      ],
    ];
  },
  'the shape of Intl': () => {
    class Money extends Intl.NumberFormat {}
    const money = new Money();
    const options = Object.assign(Object.create({ style: 'percent' }), {
      own() {},
      bag: Object.create(null),
    });
    return [
      money instanceof Money,
      money.format === money.format,
      `${money}`,
      Object.keys(money),
      (1).toLocaleString([], options),
    ];
  },
  'bad arguments': (_, attempt) =>
    [
      () => new Intl.Collator('en_US'),
      () => new Intl.Collator(null),
      () => new Intl.Collator([1]),
      () => new Intl.NumberFormat('en', null),
      () => new Intl.NumberFormat('en', { style: 'currency' }),
      () => new Intl.NumberFormat().formatRange(1),
      () => new Intl.DateTimeFormat('en', { timeZone: 'Mars/Base' }),
      () => new Intl.DateTimeFormat().format(NaN),
      () => new Intl.DateTimeFormat().format('2020-01-01'),
      () => new Intl.DateTimeFormat().formatRange(),
      () => new Intl.DisplayNames('en'),
      () => new Intl.ListFormat().format([1]),
      () => new Intl.Locale(),
      () => Intl.PluralRules(),
      () => Intl.PluralRules.prototype.select.call({}, 1),
      () => new Date(NaN).toLocaleString(),
      () => new Date(0).toLocaleDateString('en', { timeStyle: 'full' }),
      () => String.prototype.localeCompare.call(null, 'a'),
    ].map(attempt),
  'Date.parse': [sample(dateText, 1500), (text) => [Date.parse(text), new Date(text).getTime()]],
  'dates as text': [
    [0, -1, 1709249400123, -62198755200000, -62167219200000, 8.64e15, -8.64e15, 'never'],
    (time, attempt) =>
      [
        'toString',
        'toDateString',
        'toTimeString',
        'toUTCString',
        'toISOString',
        'toJSON',
        'getTimezoneOffset',
      ].map((name) => attempt(() => new Date(time)[name]())),
  ],
  'the Date constructor': (_, attempt) => {
    class Day extends Date {}
    const values = [
      null,
      undefined,
      true,
      1n,
      [],
      ['March 7 2020'],
      { valueOf: () => 5 },
      new Day(7),
      new String('2020'),
    ];
    return [
      values.map((value) => attempt(() => +new Date(value))),
      [
        new Date(99, 13, 0, 25),
        new Day(0) instanceof Day,
        new Date(0).constructor === Date,
        Date.name,
        Date.length,
      ],
    ];
  },
});
