// Builds small tree programs by hand, so that the interpreter is tested apart from the compiler.
import { Names } from "../../compiler/ir/names.ts";
import { constant, symbol } from "../../compiler/ir/operand.ts";
import { unitOf } from "../../compiler/pipeline/unit.ts";
import { runToEnd } from "../../runtime/run.ts";

export function at(line) {
  return { start: 0, end: 0, line, column: 1 };
}

const span = at(1);
export const num = constant;
export const op = (name, left, right) => ({ kind: "binary", op: name, left, right });
export const mem = (address) => ({ kind: "mem", address, alias: "any", guard: null });
export const call = (callee, ...args) => ({ kind: "call", callee: callee.kind ? callee : symbol(callee), args });
export const eseq = (first, value) => ({ kind: "eseq", first, value });
export const move = (target, value) => ({ kind: "move", target, value, span });
export const label = (name) => ({ kind: "label", label: name, span });
export const jump = (name) => ({ kind: "jump", label: name, span });
export const cjump = (condition, yes, no) => ({ kind: "cjump", condition, yes, no, span });
export const ret = (...values) => ({ kind: "return", values, span });

/** `body` gets the temporaries a, b and c, of which the first `paramCount` are parameters. */
export function treeFunction(name, paramCount, resultCount, body) {
  const names = new Names();
  const temps = ["a", "b", "c"].map((temp) => names.named(temp, null));
  const header = { name, linkName: name, exported: true, resultCount, span, names };
  return { ...header, params: temps.slice(0, paramCount), body: body(...temps), phase: "nested" };
}

/** Runs the first function. */
export function runTrees(functions, data = []) {
  const unit = { ...unitOf({ path: "test.ir", text: "" }), tree: { functions, externs: [], data } };
  return runToEnd(unit, { args: [], input: new Uint8Array(), entry: functions[0].name });
}
