import { invariant } from "../core/invariant.ts";
import { destinationsOf, endsBlock, nodesBelow, type TreeFunction } from "./tree.ts";

const NESTED_ONLY: ReadonlySet<string> = new Set(["seq", "eseq", "exp", "call"]);

/** Throws unless the function keeps the promises of its phase: see `TreeFunction`. */
export function verifyTreeFunction(fn: TreeFunction): void {
  const stmts = nodesBelow(fn.body).filter((node) => {
    invariant(fn.phase === "nested" || !NESTED_ONLY.has(node.kind), `canonical trees have no ${node.kind}`);
    return "span" in node;
  });
  const labels = new Set<string>();
  for (const stmt of stmts) {
    if (stmt.kind === "return")
      invariant(stmt.values.length === fn.resultCount, "a return has the wrong number of values");
    if (stmt.kind !== "label") continue;
    invariant(!labels.has(stmt.label), `label ${stmt.label} stands twice`);
    labels.add(stmt.label);
  }
  for (const stmt of stmts) {
    for (const label of "span" in stmt ? destinationsOf(stmt) : []) invariant(labels.has(label), `no label ${label}`);
  }
  if (fn.phase === "nested") return;
  invariant(endsBlock(fn.body[fn.body.length - 1]), "control runs off the end");
  if (fn.phase !== "traces") return;
  invariant(fn.body[0].kind === "label", "the first block has no label");
  for (const [index, stmt] of fn.body.entries()) {
    const next = fn.body.at(index + 1);
    if (next && endsBlock(stmt)) invariant(next.kind === "label", "a block has no label");
    if (stmt.kind === "cjump")
      invariant(next?.kind === "label" && next.label === stmt.no, `${stmt.no} does not follow its CJUMP`);
  }
}
