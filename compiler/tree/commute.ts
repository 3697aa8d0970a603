import { classesOverlap } from "../ir/effects.ts";
import type { AliasClass } from "../ir/ir.ts";
import type { Value } from "../ir/operand.ts";
import { OPERATORS } from "../ir/operators.ts";
import { type Expr, nodesBelow, type Stmt, targetsOf } from "./tree.ts";

/** Why a canonical expression cannot be evaluated after some statements: they change its value, or precede its trap. */
export type Conflict =
  | { readonly kind: "temporary"; readonly value: Value; readonly by: Stmt }
  | { readonly kind: "memory" | "trap"; readonly by: Stmt };

/** The effects of a run of statements, each with a statement that has it. */
export class Effects {
  private readonly assigned = new Map<Value, Stmt>();
  private readonly stored = new Map<AliasClass, Stmt>();
  private observable: Stmt | null = null;

  add(stmt: Stmt): void {
    for (const target of targetsOf(stmt)) this.assigned.set(target, stmt);
    if (stmt.kind === "callstmt") this.stored.set("any", stmt);
    if (stmt.kind === "move" && stmt.target.kind === "mem") this.stored.set(stmt.target.alias, stmt);
    // A jump counts, because it may start a loop that never ends.
    const isSilent = stmt.kind === "move" || stmt.kind === "label" || stmt.kind === "assume";
    if (!isSilent) this.observable = stmt;
  }

  /** Null if the expression commutes with the statements. */
  conflictWith(expr: Expr): Conflict | null {
    for (const node of nodesBelow([expr])) {
      if (node.kind === "value") {
        const by = this.assigned.get(node);
        if (by) return { kind: "temporary", value: node, by };
      } else if (node.kind === "mem") {
        for (const [alias, by] of this.stored) if (classesOverlap(alias, node.alias)) return { kind: "memory", by };
      }
      if (this.observable && nodeMayTrap(node)) return { kind: "trap", by: this.observable };
    }
    return null;
  }
}

export function mayTrap(expr: Expr): boolean {
  return nodesBelow([expr]).some(nodeMayTrap);
}

function nodeMayTrap(node: Expr | Stmt): boolean {
  if (node.kind !== "binary" || !OPERATORS[node.op].divides) return false;
  return node.right.kind !== "const" || node.right.value === 0n;
}
