import type { Span } from '../parse/model.ts';

export interface Replacement extends Span {
  text: string;
}

/** Joins pieces of a source text with generated code, and remembers where each piece came from. */
export class Splicer {
  text = '';
  readonly #source: string;
  /** Pairs of an offset in `text` and one in the source, or -1 for generated code. */
  readonly #marks: number[] = [];

  constructor(source: string) {
    this.#source = source;
  }

  write(generated: string, origin: number = -1): void {
    this.#marks.push(this.text.length, origin);
    this.text += generated;
  }

  /** Copies a span. A replacement that lies inside an earlier one is dropped. */
  copy({ start, end }: Span, replacements: Replacement[]): void {
    let from = start;
    if (replacements.length > 1) replacements.sort((a, b) => a.start - b.start);
    replacements.forEach((replacement) => {
      if (replacement.start < from || replacement.end > end) return;
      this.write(this.#source.slice(from, replacement.start), from);
      this.write(replacement.text, replacement.start);
      from = replacement.end;
    });
    this.write(this.#source.slice(from, end), from);
  }

  /** The source offset of an offset in `text`, unless that is generated code. */
  originOf(offset: number): number | undefined {
    const marks = this.#marks;
    let index = marks.length - 2;
    while (index > 0 && marks[index] > offset) index -= 2;
    const [at, origin] = [marks[index], marks[index + 1]];
    if (origin < 0) return undefined;
    const isCopied = this.#source.startsWith(this.text.slice(at, offset + 1), origin);
    return isCopied ? origin + offset - at : origin;
  }
}
