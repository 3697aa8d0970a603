// The tokens of IR text, which has one item on each line.
import { CompileError, type Source, type Span } from "../core/source.ts";

const TOKEN = /;.*|[@%]?[A-Za-z_$][\w'.$]*|φ|\d+|(?:[<>]=?|[/%])u(?=\s)|\*>>|>>>|<<|>>|->|[<>=!]=|\S/gu;
const NAME = /^[A-Za-z_$][\w'.$]*$/;

export class LineReader {
  private readonly tokens: readonly { readonly text: string; readonly at: number }[];
  private next = 0;

  constructor(
    private readonly source: Source,
    private readonly text: string,
    private readonly start: number,
    private readonly line: number,
  ) {
    const matches = [...text.matchAll(TOKEN)].filter(([token]) => !token.startsWith(";"));
    this.tokens = matches.map((match) => ({ text: match[0], at: match.index }));
  }

  /** Without blank lines and comments. */
  static linesOf(source: Source): LineReader[] {
    let start = 0;
    const lines = source.text.split("\n").map((text, index) => {
      start += text.length + 1;
      return new LineReader(source, text, start - text.length - 1, index + 1);
    });
    return lines.filter((line) => line.tokens.length > 0);
  }

  get span(): Span {
    const last = this.tokens[this.tokens.length - 1];
    return this.spanOf(this.tokens[0].at, last.at + last.text.length);
  }

  /** "" past the end. */
  peek(ahead = 0): string {
    return this.tokens[this.next + ahead]?.text ?? "";
  }

  take(): string {
    return this.tokens[this.next++]?.text ?? "";
  }

  accept(token: string): boolean {
    if (this.peek() !== token) return false;
    this.next++;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.expected(token === "" ? "the end of the line" : `\`${token}\``);
  }

  name(what = "a name"): string {
    return NAME.test(this.peek()) ? this.take() : this.expected(what);
  }

  /** Items with commas between, up to and including `closer`. */
  list<Item>(closer: string, item: () => Item): Item[] {
    if (this.accept(closer)) return [];
    const items = [item()];
    while (this.accept(",")) items.push(item());
    this.expect(closer);
    return items;
  }

  expected(what: string): never {
    return this.fail(`expected ${what}, found ${this.peek() === "" ? "the end of the line" : `\`${this.peek()}\``}`, 0);
  }

  /** Blames the token just taken, unless `ahead` says another. */
  fail(message: string, ahead = -1, hint?: string): never {
    const { at, text } = this.tokens[this.next + ahead] ?? { at: this.text.length, text: "" };
    const span = this.spanOf(at, at + text.length);
    throw new CompileError([{ phase: "syntax", source: this.source, span, message, hint }]);
  }

  private spanOf(from: number, to: number): Span {
    const column = [...this.text.slice(0, from)].length + 1;
    return { start: this.start + from, end: this.start + to, line: this.line, column };
  }
}
