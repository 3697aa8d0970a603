import { CompileError, type Diagnostic, MAX_DEPTH, type Source, type Span } from "../../../core/source.ts";
import { syntaxHint } from "./slips.ts";
import type { Token, TokenKind } from "./token.ts";
import { nodeDeeperThan, type SyntaxNode } from "./walk.ts";

/** The text stopped in the middle of something: more of it could still make it right. */
export class IncompleteInput extends CompileError {}

/** The parser's place in the tokens, and its ways of giving up. */
export class Cursor {
  private at = 0;
  private nesting = 0;
  /** Where the innermost statement or definition opened, for hints. */
  private opening = 0;

  constructor(
    private readonly source: Source,
    private readonly tokens: readonly Token[],
  ) {}

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.at + ahead, this.tokens.length - 1)];
  }

  sees(kind: TokenKind, ahead = 0): boolean {
    return this.peek(ahead).kind === kind;
  }

  next(): Token {
    return this.tokens[this.at++];
  }

  accept(kind: TokenKind): boolean {
    if (!this.sees(kind)) return false;
    this.at++;
    return true;
  }

  expect(kind: TokenKind, wanted?: string, hint?: string): Token {
    return this.sees(kind) ? this.next() : this.expected(wanted ?? `\`${kind}\``, hint);
  }

  /** From the start of `first` to the end of the last token taken. */
  spanFrom(first: Span): Span {
    return { start: first.start, end: this.tokens[this.at - 1].span.end, line: first.line, column: first.column };
  }

  markOpening(): void {
    this.opening = this.at;
  }

  /** Every cycle of the grammar passes through here, which bounds the parser's own recursion. */
  descend(): void {
    if (++this.nesting > MAX_DEPTH) this.tooDeep(this.peek().span);
  }

  ascend(): void {
    this.nesting--;
  }

  /** Loops build deep trees too, as for `a + b + c + …`, so the finished tree is measured as well. */
  limitDepth(roots: readonly SyntaxNode[]): void {
    const node = nodeDeeperThan(MAX_DEPTH, roots);
    if (node) this.tooDeep(node.span);
  }

  tooDeep(span: Span): never {
    const hint = "split it up with variables or functions; each operator or `else if` in a chain is a level";
    return this.fail(span, `this is nested more than ${MAX_DEPTH} levels deep`, hint);
  }

  /** Refuses the next token. A recognized slip says more than the grammar rule's own hint, so it wins. */
  expected(wanted: string, hint?: string): never {
    const { kind, text, span } = this.peek();
    const found = kind === "end" ? "the end of the input" : kind === "string" ? "a string" : `\`${text}\``;
    const diagnostic: Diagnostic = {
      phase: "syntax",
      source: this.source,
      span,
      message: `expected ${wanted}, but found ${found}`,
      hint: syntaxHint(this.tokens, this.at, this.opening) ?? hint,
    };
    throw kind === "end" ? new IncompleteInput([diagnostic]) : new CompileError([diagnostic]);
  }

  fail(span: Span, message: string, hint?: string, phase: Diagnostic["phase"] = "syntax"): never {
    throw new CompileError([{ phase, source: this.source, span, message, hint }]);
  }
}
