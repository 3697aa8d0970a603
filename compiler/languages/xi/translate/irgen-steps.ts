// What the translator notes as it goes, and the growing function that follows from those notes.
import type { Source, Span } from "../../../core/source.ts";
import { expose, type Steps } from "../../../core/step.ts";
import type { Expr, Stmt, TreeFunction } from "../../../tree/tree.ts";
import type * as ast from "../syntax/ast.ts";

interface ValueEntry {
  readonly kind: "value";
  readonly node: ast.Expr;
  readonly tree: Expr;
}

interface ConditionEntry {
  readonly kind: "condition";
  readonly node: ast.Expr;
  readonly tree: Stmt;
  readonly yes: string;
  readonly no: string;
}

interface StatementEntry {
  readonly kind: "statement";
  readonly node: ast.Stmt;
  readonly tree: Stmt;
}

export type IrgenEntry =
  | { readonly kind: "function"; readonly fn: TreeFunction }
  | { readonly kind: "labels"; readonly node: ast.Stmt; readonly labels: readonly string[] }
  | ValueEntry
  | ConditionEntry
  | StatementEntry;

export interface Translating {
  readonly source: Source;
  /** The translations that their parents have not yet taken, from left to right. */
  readonly pieces: (ValueEntry | ConditionEntry | StatementEntry)[];
}

export type TranslationEvent = { readonly extent: Span } & (
  | { readonly kind: "temporaries"; readonly fn: TreeFunction }
  | { readonly kind: "labels"; readonly node: ast.Stmt; readonly labels: readonly string[] }
  | ({ readonly kind: "expression" } & Omit<ValueEntry, "kind">)
  | ConditionEntry
  | StatementEntry
);

/** `functions` gets each function as it starts. Its body holds the statements that are translated so far. */
export function* irgenSteps(
  source: Source,
  entries: Iterable<IrgenEntry>,
  functions: TreeFunction[],
): Steps<TranslationEvent, Translating> {
  const translating: Translating = { source, pieces: [] };
  const { pieces } = translating;
  let body: Stmt[] = [];
  yield expose(translating);
  for (const entry of entries) {
    if (entry.kind === "function") {
      body = [];
      pieces.length = 0;
      functions.push({ ...entry.fn, body });
      yield { kind: "temporaries", fn: entry.fn, extent: { ...entry.fn.span, end: entry.fn.span.start } };
      continue;
    }
    const extent = entry.node.span;
    if (entry.kind !== "labels") {
      while (pieces.length > 0 && pieces[pieces.length - 1].node.span.start >= extent.start) {
        if (pieces.pop()?.kind !== "value") body.pop();
      }
      pieces.push(entry);
      if (entry.kind !== "value") body.push(entry.tree);
    }
    yield entry.kind === "value" ? { ...entry, kind: "expression", extent } : { ...entry, extent };
  }
}
