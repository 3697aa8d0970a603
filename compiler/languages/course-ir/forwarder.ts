// A function that the reader adds to a course file: to run its constructors, or to adapt a function to computed calls.
import type { Span } from "../../core/source.ts";
import { Names } from "../../ir/names.ts";
import { constant, symbol } from "../../ir/operand.ts";
import type { Stmt, TreeFunction } from "../../tree/tree.ts";
import type { Callee } from "./symbols.ts";

/** Calls each callee in turn, and returns what the last one does. Zeros make up for missing arguments and results. */
export function forwarder(self: Callee, callees: readonly Callee[], span: Span): TreeFunction {
  const { name, linkName, paramCount, resultCount } = self;
  const names = new Names();
  const params = Array.from({ length: paramCount }, () => names.temporary());
  const calls = callees.map((callee) => ({
    kind: "callstmt" as const,
    results: Array.from({ length: callee.resultCount }, () => names.temporary()),
    callee: symbol(callee.name),
    args: Array.from({ length: callee.paramCount }, (_, k) => params.at(k) ?? constant(0)),
    span,
  }));
  const values = Array.from({ length: resultCount }, (_, k) => calls.at(-1)?.results.at(k) ?? constant(0));
  const body: Stmt[] = [...calls, { kind: "return", values, span }];
  return { name, linkName, exported: false, resultCount, span, names, params, body, phase: "nested" };
}
