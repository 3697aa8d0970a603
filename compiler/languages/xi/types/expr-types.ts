import { INT, type Type } from "../../../ir/source-type.ts";
import type { Expr } from "../syntax/ast.ts";
import type { SyntaxNode } from "../syntax/walk.ts";

/** Each of these has exactly one value, which is mostly an int. */
const USUALLY_INT: ReadonlySet<string> = new Set(["int", "char", "name", "unary", "binary", "index", "length"]);

/** The types of the checked expressions. A table of them all would take a third of the front end's time. */
export class ExprTypes {
  /** How many have a type. */
  size = 0;
  private readonly unusual = new Map<SyntaxNode, Type | null>();

  /** Null stands for an error. */
  set(expr: Expr, type: Type | null): void {
    const isUsual = USUALLY_INT.has(expr.kind);
    if (type && (isUsual || !this.unusual.has(expr))) this.size++;
    if (isUsual ? type !== INT : type) this.unusual.set(expr, type);
  }

  /** For a node that the checker has been through. */
  get(node: SyntaxNode): Type | undefined {
    const type = this.unusual.get(node);
    return type === undefined && USUALLY_INT.has(node.kind) ? INT : (type ?? undefined);
  }
}
