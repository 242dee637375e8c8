const MARKDOWN = JSON.stringify(
  '# Grüße & <b>more</b>\n\n*One* [link](https://bücher.example/a%20b?q=ü), www.example.com and "quotes" -- 😀\n\n' +
    '| a | b |\n|--:|---|\n| 1 | `x` |\n\n1. first\n   - ~~nested~~\n\n> quote &copy;\n\n```js\nlet a = 1;\n```\n',
);
const YAML = JSON.stringify(
  'base: &base {n: 0x1f, f: .inf, big: 1e3}\ncopy: *base\nday: 2024-02-29\ntext: >\n  folded\n  é\nlist: [~, true, "\\u263A"]\n',
);

/** For each library: how users import it, and the body of a function that uses it. */
export const LIBRARIES = {
  ajv: [
    `import Ajv from 'ajv';`,
    `const validate = new Ajv({ allErrors: true }).compile({
      type: 'object', required: ['id'], additionalProperties: false,
      properties: { id: { type: 'integer' }, tags: { type: 'array', items: { $ref: '#/definitions/tag' } } },
      definitions: { tag: { type: 'string', pattern: '^\\\\p{L}+$' } },
    });
    return [validate({ id: 1, tags: ['é'] }), validate({ tags: ['1'], x: 0 }), validate.errors];`,
  ],
  'date-fns': [
    `import { addMonths, format, formatDistance, intlFormat, parse, parseISO } from 'date-fns';
    import { de } from 'date-fns/locale/de';`,
    `const day = parseISO('2024-01-31T10:30');
    return [format(addMonths(day, 1), 'PPPPpppp', { locale: de }), formatDistance(day, 0), intlFormat(day), parse('5.3.21', 'd.M.yy', day)];`,
  ],
  dayjs: [
    `import dayjs from 'dayjs'; import timezone from 'dayjs/plugin/timezone.js'; import utc from 'dayjs/plugin/utc.js';`,
    `dayjs.extend(utc).extend(timezone);
    const day = dayjs('2024-02-29 13:05');
    return [day.add(1, 'year').format('dddd, D MMMM YYYY h:mm A Z'), day.tz('Asia/Tokyo').format(), dayjs('March 5, 2020').diff(day, 'day')];`,
  ],
  graphql: [
    `import { buildSchema, graphql, printSchema } from 'graphql';`,
    `const schema = buildSchema('type Query { greet(name: String = "you"): String! }');
    const ask = (source) => graphql({ schema, source, rootValue: { greet: async ({ name }) => 'Hi ' + name } });
    return [printSchema(schema), JSON.stringify([await ask('{ greet }'), await ask('{ great }')])];`,
  ],
  handlebars: [
    `import Handlebars from 'handlebars';`,
    `Handlebars.registerHelper('loud', (text) => text.toUpperCase());
    return Handlebars.compile('{{#each items}}{{@index}}: {{loud this}} {{{this}}}{{else}}none{{/each}}')({ items: ['<ß>', 'b'] });`,
  ],
  'highlight.js': [
    `import hljs from 'highlight.js';`,
    `return [hljs.highlight('const a = /x/g; // é', { language: 'ts' }).value, hljs.highlightAuto('def f(x): return x', ['python', 'c']).value];`,
  ],
  'js-yaml': [`import { dump, load } from 'js-yaml';`, `return [load(${YAML}), dump(load(${YAML}))];`],
  'lodash-es': [
    `import { camelCase, cloneDeep, groupBy, isEqual, merge, orderBy, template } from 'lodash-es';`,
    `const rows = [{ n: 2, at: new Date(0) }, { n: 1, tags: new Set('ab') }];
    return [camelCase('Déjà vu-2x'), isEqual(cloneDeep(rows), rows), groupBy([1.5, 1.2, 2], Math.floor), merge({ a: [1] }, { a: [{ b: 2 }] }), orderBy(rows, 'n'), template('<%- a %>')({ a: '<' })];`,
  ],
  'markdown-it': [
    `import MarkdownIt from 'markdown-it';`,
    `return new MarkdownIt({ linkify: true, typographer: true }).render(${MARKDOWN});`,
  ],
  marked: [`import { marked } from 'marked';`, `return marked.parse(${MARKDOWN});`],
  papaparse: [
    `import Papa from 'papaparse';`,
    `const { data, errors } = Papa.parse('n;text;at\\r\\n1.5;"a;""b""";2024-02-29T00:00:00Z\\r\\n2', { header: true, dynamicTyping: true });
    return [data, errors, Papa.unparse(data)];`,
  ],
  semver: [
    `import semver from 'semver';`,
    `return [semver.sort(['1.10.0', '1.2.0', '1.2.0-rc.1']), semver.maxSatisfying(['1.2.3', '2.0.0'], '^1 || <0.5'), semver.inc('1.2.3', 'preminor', 'beta')];`,
  ],
  yaml: [
    `import { parse, stringify } from 'yaml';`,
    `return [parse(${YAML}), stringify(parse(${YAML}, { version: '1.1' }))];`,
  ],
  zod: [
    `import { z } from 'zod';`,
    `const Post = z.object({ link: z.url(), day: z.coerce.date(), mail: z.email(), tags: z.array(z.string().min(2)).default([]) });
    const good = { link: 'https://example.com', day: 'March 5, 2020', mail: 'a@example.com' };
    return [Post.parse(good), z.prettifyError(Post.safeParse({ link: 'no', tags: ['a'] }).error), z.toJSONSchema(Post.omit({ day: true }))];`,
  ],
};
