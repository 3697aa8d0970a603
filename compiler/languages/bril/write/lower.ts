// Rewrites an SSA function until each instruction stands for one of Bril's. `xor b, 1` is then `not`, a sum with a
// pointer is `ptradd`, a branch tests one bool, and one call holds all the arguments of a `print`.
import { UserError } from "../../../core/errors.ts";
import { onLine } from "../../../core/words.ts";
import type { Editor } from "../../../ir/editor.ts";
import { calleeName, isBinary } from "../../../ir/effects.ts";
import { type Block, type BodyInstr, type Branch, type Instr, type InstrOf, instrsOf } from "../../../ir/ir.ts";
import { PRINT_LINE } from "../../../ir/library.ts";
import { constant, isConstant, type Operand, sameOperand, symbol, type Value } from "../../../ir/operand.ts";
import { type BinaryOp, type CompareOp, foldOperands, isComparison, MIN_INT } from "../../../ir/operators.ts";
import { showInstr } from "../../../ir/print.ts";
import { BOOL } from "../../../ir/source-type.ts";
import { SPACE } from "../translate/translate.ts";
import { helperName } from "./helpers.ts";
import { isBitwise, printedKind, type ValueTypes } from "./types.ts";

const SIGNED: Readonly<Partial<Record<BinaryOp, CompareOp>>> = { ult: "lt", ule: "le", ugt: "gt", uge: "ge" };
const WRITABLE = ["phi", "call", "load", "store", "assume", "jump", "branch", "return", "unreachable"];
const [ZERO, ONE] = [constant(0), constant(1)];

function refuse(instr: Instr, why: string): never {
  throw new UserError(`\`${showInstr(instr)}\`${onLine(instr)} cannot be written in Bril: ${why}`);
}

/** The part that needs no types: Bril has neither tail calls nor `select`, and branches on a variable. */
export function lowerControl(edit: Editor): void {
  const { names, resultCount } = edit.fn;
  for (const instr of instrsOf(edit.fn)) {
    if (instr.op === "tailcall") {
      const results = resultCount > 0 ? [names.temporary()] : [];
      edit.insertBefore(instr, { op: "call", results, args: instr.args });
      edit.terminate(instr.block, { op: "return", results: [], args: results }, []);
    } else if (instr.op === "select") {
      branchInstead(edit, instr);
    } else if (!isBinary(instr) && !WRITABLE.includes(instr.op)) {
      refuse(instr, "it has no such operation");
    } else if (instr.args.some((arg, k) => (arg?.kind === "symbol") !== (instr.op === "call" && k === 0))) {
      refuse(instr, "it has no addresses of functions or data");
    }
  }
  for (const { terminator } of edit.fn.blocks) if (terminator.op === "branch") separateTest(edit, terminator);
}

function branchInstead(edit: Editor, select: InstrOf<"select">): void {
  const { names } = edit.fn;
  const { block, results, args, span } = select;
  const join = edit.splitBlock(select, names.label("chosen"));
  const arm = edit.addBlock(names.label("choose"), block);
  edit.jump(arm, join, span);
  edit.branch(block, "ne", [args[0], ZERO], arm, join, span);
  edit.remove(select);
  edit.addPhi(join, results[0], (pred) => args[pred === arm ? 1 : 2], span);
}

function separateTest(edit: Editor, branch: Branch): void {
  const { block, test, args } = branch;
  const [yes, no] = test === "ne" ? block.succs.toReversed() : block.succs;
  const condition = edit.compute(branch, test === "ne" ? "eq" : test, args[0], args[1]);
  edit.branch(block, "ne", [condition, ZERO], yes, no);
}

/** Needs offsets in cells. */
export function lowerOperations(edit: Editor, types: ValueTypes): void {
  for (const block of edit.fn.blocks) joinPrints(edit, types, block);
  const worklist = instrsOf(edit.fn).filter(isBinary);
  for (const instr of worklist) {
    const before = edit.fn.names.instrCount;
    lowerBinary(edit, types, instr);
    if (edit.fn.names.instrCount > before)
      worklist.push(...instr.block.body.filter(({ id }) => id >= before).filter(isBinary));
  }
  for (const { terminator } of edit.fn.blocks) {
    if (terminator.op !== "branch") continue;
    // A branch on `not b` is one on b, the other way.
    let [condition] = terminator.args;
    let [yes, no] = terminator.block.succs;
    for (let not = edit.definitionOf(condition); not?.op === "xor"; not = edit.definitionOf(condition))
      [condition, yes, no] = [not.args[0], no, yes];
    edit.branch(terminator.block, "ne", [condition, ZERO], yes, no);
  }
}

function joinPrints(edit: Editor, types: ValueTypes, block: Block): void {
  let parts: InstrOf<"call">[] = [];
  for (const call of block.body.filter((instr) => instr.op === "call")) {
    if (calleeName(call) === PRINT_LINE.name) types.prints.set(call, []);
    else if (printedKind(call)) parts.push(call);
    if (call !== parts.at(-1) || sameOperand(call.args[2], SPACE)) continue;
    types.prints.set(
      call,
      parts.flatMap((part) => printedKind(part) ?? []),
    );
    edit.rewrite(call, { op: "call", results: [], args: [call.args[0], ...parts.map(({ args }) => args[1])] });
    for (const part of parts.slice(0, -1)) edit.remove(part);
    parts = [];
  }
  if (parts.length > 0) refuse(parts[0], "it prints only whole lines");
}

function lowerBinary(edit: Editor, types: ValueTypes, instr: BodyInstr & { readonly op: BinaryOp }): void {
  const { op } = instr;
  const [[result], [a, b]]: [readonly Value[], readonly Operand[]] = [instr.results, instr.args];
  const become = (other: BinaryOp, left: Operand, right: Operand): void =>
    edit.rewrite(instr, { op: other, results: [result], args: [left, right] });
  if (types.isPointer(b) || (types.isPointer(a) && op !== "add"))
    refuse(instr, "all that it does with a pointer is add to it");
  const signed = SIGNED[op];
  if ((op === "eq" || op === "ne") && types.of(a) === BOOL && (isConstant(b, 0n) || isConstant(b, 1n))) {
    if (isConstant(b, op === "eq" ? 1n : 0n)) edit.replace(instr, a);
    else become("xor", a, ONE);
  } else if (op === "ne") {
    become("xor", types.compute(instr, "eq", a, b), ONE);
  } else if (signed) {
    become(
      signed,
      types.compute(instr, "add", a, constant(MIN_INT)),
      types.compute(instr, "add", b, constant(MIN_INT)),
    );
  } else if (op === "rem" || op === "urem") {
    become("sub", a, types.compute(instr, "mul", types.compute(instr, op === "rem" ? "div" : "udiv", a, b), b));
  } else if (op === "shl" && b.kind === "const") {
    become("mul", a, foldOperands(op, ONE, b) ?? ONE);
  } else if (op === "xor" && types.of(result) === BOOL && !isConstant(b, 1n)) {
    become(
      "and",
      types.compute(instr, "or", a, b, BOOL),
      types.compute(instr, "xor", types.compute(instr, "and", a, b, BOOL), ONE, BOOL),
    );
  } else if (
    !(isBitwise(instr) ? types.of(result) === BOOL : isComparison(op) || ["add", "sub", "mul", "div"].includes(op))
  ) {
    edit.rewrite(instr, { op: "call", results: [result], args: [symbol(helperName(op)), a, b] });
  }
}
