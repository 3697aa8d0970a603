import { MAX_DEPTH, type Source } from "../../../core/source.ts";
import { TokenCursor } from "../../token-cursor.ts";
import type { Dialect } from "../dialects.ts";
import { syntaxHint } from "./error-hints.ts";
import type { Token } from "./token.ts";
import { nodeDeeperThan, type SyntaxNode } from "./walk.ts";

export class Cursor extends TokenCursor<Token> {
  protected readonly depthHint =
    "split it up with variables or functions; each operator or `else if` in a chain is a level";
  /** Where the innermost statement or definition opened, for hints. */
  private opening = 0;

  constructor(
    source: Source,
    tokens: readonly Token[],
    readonly dialect: Dialect,
  ) {
    super(source, tokens);
  }

  markOpening(): void {
    this.opening = this.at;
  }

  /** Loops build deep trees too, as for `a + b + c + …`, so the finished tree is measured as well. */
  limitDepth(roots: readonly SyntaxNode[]): void {
    const node = nodeDeeperThan(MAX_DEPTH, roots);
    if (node) this.tooDeep(node.span);
  }

  /** A hint about a common error says more than the grammar rule's own, so it wins. */
  override expected(wanted: string, hint?: string): never {
    return super.expected(wanted, syntaxHint(this.tokens, this.at, this.opening, this.dialect) ?? hint);
  }
}
