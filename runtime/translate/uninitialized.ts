// Finds the temporaries of a tree function that some path reads before it sets them, and those that may get a copy of
// one. Only these are checked at run time.

import { addTo } from "../../compiler/core/maps.ts";
import { reachableFrom } from "../../compiler/graph/graph.ts";
import type { Value } from "../../compiler/ir/operand.ts";
import {
  childrenOf,
  destinationsOf,
  type Expr,
  endsBlock,
  operandsOf,
  type Stmt,
  type TreeFunction,
  targetsOf,
} from "../../compiler/tree/tree.ts";

interface BasicBlock {
  readonly label: string | null;
  readonly fallsFrom: BasicBlock | null;
  readonly sets: Set<Value>;
  /** The last temporary whose search came through here. */
  searched: Value | null;
}

function newBlock(label: string | null, fallsFrom: BasicBlock | null): BasicBlock {
  return { label, fallsFrom, sets: new Set(), searched: null };
}

export function possiblyUninitialized(fn: TreeFunction): Set<Value> {
  const entry = newBlock(null, null);
  const jumpsTo = new Map<string, BasicBlock[]>();
  const exposedIn = new Map<Value, BasicBlock[]>();
  const copiesOf = new Map<Value, Value[]>();
  let current = entry;
  for (const param of fn.params) entry.sets.add(param);

  function visitExpr(expr: Expr): void {
    if (expr.kind === "value" && !current.sets.has(expr)) addTo(exposedIn, expr, current);
    if (expr.kind === "eseq") visit(expr.first);
    for (const child of childrenOf(expr)) visitExpr(child);
  }

  function visit(stmt: Stmt): void {
    if (stmt.kind === "seq") for (const inner of stmt.body) visit(inner);
    for (const operand of operandsOf(stmt)) visitExpr(operand);
    for (const target of targetsOf(stmt)) current.sets.add(target);
    if (stmt.kind === "move" && stmt.target.kind === "value" && stmt.value.kind === "value")
      addTo(copiesOf, stmt.value, stmt.target);
    if (stmt.kind === "label") current = newBlock(stmt.label, current);
    for (const label of destinationsOf(stmt)) addTo(jumpsTo, label, current);
    if (endsBlock(stmt)) current = newBlock(null, null);
  }

  function reachesEntry(value: Value, pending: BasicBlock[]): boolean {
    for (let at = pending.pop(); at; at = pending.pop()) {
      if (at === entry) return true;
      if (at.searched === value) continue;
      at.searched = value;
      if (at.fallsFrom && !at.fallsFrom.sets.has(value)) pending.push(at.fallsFrom);
      if (at.label === null) continue;
      for (const from of jumpsTo.get(at.label) ?? []) if (!from.sets.has(value)) pending.push(from);
    }
    return false;
  }

  for (const stmt of fn.body) visit(stmt);
  const unset = [...exposedIn].filter(([value, readers]) => reachesEntry(value, readers)).map(([value]) => value);
  return reachableFrom(unset, (value) => copiesOf.get(value) ?? []);
}
