const WORDS =
  `the build reads each post once and turns it into a page so that no reader has to wait for a parser
while every link table list and quotation keeps its place in a small bundle of typed data`.split(/\s+/);
const POST_BYTES = 5 * 1024;

function postOf(number) {
  let state = number + 1;
  const word = () => WORDS[(state = (state * 48271) % 2147483647) % WORDS.length];
  const words = (count) => Array.from({ length: count }, word).join(' ');
  const paragraph = () =>
    `${words(14)}, **${words(2)}** ${words(12)}.\n${words(9)} [${words(2)}](https://example.com/${word()}) ${words(11)} \`${word()}\`,\n*${word()}* ${words(16)}.`;
  const blocks = [
    () => `## ${words(4)}`,
    paragraph,
    () => Array.from({ length: 4 }, () => `- ${words(8)}`).join('\n'),
    paragraph,
    () => `\`\`\`js\nconst ${word()} = render('${words(3)}');\nconsole.log(1 < 2 && "${word()}");\n\`\`\``,
    paragraph,
    () => `> ${words(20)}`,
  ];
  const date = new Date(Date.UTC(2020, 0, 1 + number)).toISOString().slice(0, 10);
  let text = `---\ntitle: Post ${number}\ndate: ${date}\nsummary: ${words(14)}\ntags: [${word()}, ${word()}]\n---\n`;
  for (let index = 0; text.length < POST_BYTES; index++) text += `\n${blocks[index % blocks.length]()}\n`;
  return `${text.slice(0, POST_BYTES - 1)}\n`;
}

/** Posts for fixtures/blog by their paths: 5 KB each of mixed Markdown, the same on every call. */
export function makePosts(count) {
  return Object.fromEntries(
    Array.from({ length: count }, (_, number) => [`posts/post-${number}.md`, postOf(number)]),
  );
}
