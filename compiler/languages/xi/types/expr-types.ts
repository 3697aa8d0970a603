import { INT, type Type } from "../../../ir/source-type.ts";
import type { Expr, Program } from "../syntax/ast.ts";
import { nodesIn, type SyntaxNode } from "../syntax/walk.ts";

/** Each of these has exactly one value, which is mostly an int. */
const USUALLY_INT: ReadonlySet<string> = new Set(["int", "char", "name", "unary", "binary", "index", "length"]);

/** The types of the checked expressions. A table of them all would take a quarter of the front end's time. */
export class ExprTypes {
  private readonly unusual = new Map<SyntaxNode, Type | null>();
  private count: number | undefined;

  /** Null stands for an error. */
  set(expr: Expr, type: Type | null): void {
    if (USUALLY_INT.has(expr.kind) ? type !== INT : type) this.unusual.set(expr, type);
  }

  /** For a node that the checker has been through. */
  get(node: SyntaxNode): Type | undefined {
    const type = this.unusual.get(node);
    return type === undefined && USUALLY_INT.has(node.kind) ? INT : (type ?? undefined);
  }

  /** How many have a type. Declarations in a group share their sizes, which count once. */
  countIn({ definitions }: Program): number {
    this.count ??= new Set(nodesIn(definitions).filter((node) => this.get(node))).size;
    return this.count;
  }
}
