// What the recursive-descent parsers share: a position in the tokens, a limit on nesting, and syntax errors.
import { CompileError, type Diagnostic, MAX_DEPTH, type Source, type Span } from "../core/source.ts";

/** The text stopped in the middle of something: more of it could still make it right. */
export class IncompleteInput extends CompileError {}

/** The last token must be of kind `end`. */
export abstract class TokenCursor<Token extends { readonly kind: string; readonly text: string; readonly span: Span }> {
  protected at = 0;
  private nesting = 0;
  /** How to get under the limit on nesting. */
  protected abstract readonly depthHint: string;

  constructor(
    private readonly source: Source,
    protected readonly tokens: readonly Token[],
  ) {}

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.at + ahead, this.tokens.length - 1)];
  }

  sees(kind: Token["kind"], ahead = 0): boolean {
    return this.peek(ahead).kind === kind;
  }

  next(): Token {
    return this.tokens[this.at++];
  }

  accept(kind: Token["kind"]): boolean {
    if (!this.sees(kind)) return false;
    this.at++;
    return true;
  }

  expect(kind: Token["kind"], wanted?: string, hint?: string): Token {
    return this.sees(kind) ? this.next() : this.expected(wanted ?? `\`${kind}\``, hint);
  }

  /** item ("," item)* */
  commaSeparated<Item>(item: (input: this) => Item): Item[] {
    const items = [item(this)];
    while (this.accept(",")) items.push(item(this));
    return items;
  }

  /** From the start of `first` to the end of the last token taken. */
  spanFrom(first: Span): Span {
    return { start: first.start, end: this.tokens[this.at - 1].span.end, line: first.line, column: first.column };
  }

  /** Every cycle of the grammar passes through here, which bounds the parser's own recursion. */
  descend(): void {
    if (++this.nesting > MAX_DEPTH) this.tooDeep(this.peek().span);
  }

  ascend(): void {
    this.nesting--;
  }

  tooDeep(span: Span): never {
    return this.fail(span, `this is nested more than ${MAX_DEPTH} levels deep`, this.depthHint);
  }

  /** Rejects the next token. */
  expected(wanted: string, hint?: string): never {
    const { kind, text, span } = this.peek();
    const found = kind === "end" ? "the end of the input" : kind === "string" ? "a string" : `\`${text}\``;
    const message = `expected ${wanted}, but found ${found}`;
    const Failure = kind === "end" ? IncompleteInput : CompileError;
    throw new Failure([{ phase: "syntax", source: this.source, span, message, hint }]);
  }

  fail(span: Span, message: string, hint?: string, phase: Diagnostic["phase"] = "syntax"): never {
    throw new CompileError([{ phase, source: this.source, span, message, hint }]);
  }
}
