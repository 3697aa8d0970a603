import type { Log, Recorder } from "../../../core/recorder.ts";
import { MAX_DEPTH, type Source, type Span } from "../../../core/source.ts";
import { TokenCursor } from "../../token-cursor.ts";
import type { Dialect } from "../dialects.ts";
import { syntaxHint } from "./error-hints.ts";
import type { ParseEntry, WaitingOperator } from "./parse-steps.ts";
import type { Token } from "./token.ts";
import { nodeDeeperThan, type SyntaxNode } from "./walk.ts";

export class Cursor extends TokenCursor<Token> {
  protected readonly depthHint =
    "split it up with variables or functions; each operator or `else if` in a chain is a level";
  /** Where the innermost statement or definition opened, for hints. */
  private opening = 0;
  private log: Log<ParseEntry> = null;

  constructor(
    source: Source,
    tokens: readonly Token[],
    readonly dialect: Dialect,
    private readonly recorder?: Recorder<ParseEntry>,
  ) {
    super(source, tokens);
    this.attributeTo();
  }

  /** The steps that follow belong to this function, or to none. */
  attributeTo(name?: string): void {
    this.log = this.recorder?.logFor(name === undefined ? undefined : { name, span: this.peek().span }) ?? null;
  }

  /** A rule starts, which the next `ahead` tokens chose; 0 if there was no choice. Its first part may be at `start`. */
  enter(rule: string, ahead: number, start?: Span): void {
    this.log?.push({ kind: "enter", at: this.at, rule, ahead, start: start ?? this.peek().span });
  }

  leave(): void {
    this.log?.push({ kind: "leave" });
  }

  built<Node extends SyntaxNode>(node: Node): Node {
    this.log?.push({ kind: "node", at: this.at, node });
    return node;
  }

  /** The rule ends, and this is its node. */
  finish<Node extends SyntaxNode>(node: Node): Node {
    this.leave();
    return this.built(node);
  }

  waits(waiting: WaitingOperator): void {
    this.log?.push({ kind: "operator", at: this.at, waiting });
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
