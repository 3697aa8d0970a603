// Our own passes have the type checker to keep their instructions well formed. A plug-in has this editor,
// which complains during the very call that goes wrong, so that the report can name its line.
import type { Change } from "../../../../compiler/core/journal.ts";
import { counted } from "../../../../compiler/core/words.ts";
import { Editor } from "../../../../compiler/ir/editor.ts";
import { isBinary } from "../../../../compiler/ir/effects.ts";
import { ALIAS_CLASSES, type Instr, isAliasClass } from "../../../../compiler/ir/ir.ts";
import type { Operand, Value } from "../../../../compiler/ir/operand.ts";
import { isComparison } from "../../../../compiler/ir/operators.ts";

const ANY = Number.POSITIVE_INFINITY;

type Shape = readonly [results: number, fewestArgs: number, mostArgs: number];

const BINARY: Shape = [1, 2, 3];
const SHAPES: Readonly<Record<string, Shape>> = {
  phi: [1, 0, ANY],
  copy: [1, 1, 1],
  select: [1, 3, 3],
  length: [1, 1, 2],
  newobject: [1, 1, 1],
  checknull: [1, 1, 1],
  newarray: [1, 1, 1],
  check: [1, 2, 2],
  checksize: [0, 1, 1],
  assume: [1, 0, 0],
  load: [1, 1, 2],
  store: [0, 2, 2],
  call: [ANY, 1, ANY],
  jump: [0, 0, 0],
  branch: [0, 2, 2],
  return: [0, 0, ANY],
  tailcall: [0, 1, ANY],
  unreachable: [0, 0, 0],
};

export class CheckedEditor extends Editor {
  override replaceUses(value: Value, by: Operand): void {
    checkOperand(by);
    if (value?.kind !== "value") throw new Error("replaceUses takes a value first, such as instr.results[0]");
    super.replaceUses(value, by);
  }

  protected override record(action: Change["action"], instr: Instr): void {
    checkShape(instr);
    super.record(action, instr);
  }
}

export function checkShape(instr: Instr): void {
  const { op, results, args } = instr;
  const shape = isBinary(instr) ? BINARY : Object.hasOwn(SHAPES, op) ? SHAPES[op] : null;
  if (!shape) throw new Error(`the IR has no operation "${op}"`);
  const [resultCount, fewest, most] = shape;
  if (resultCount !== ANY && results.length !== resultCount)
    throw new Error(`${op} has ${counted(resultCount, "result")}, not ${results.length}`);
  if (args.length < fewest || args.length > most)
    throw new Error(`${op} takes ${counted(fewest, "operand")}, not ${args.length}`);
  if (results.some((result) => result?.kind !== "value"))
    throw new Error(`the result of ${op} must be a value: edit.fn.names.temporary() makes one`);
  for (const arg of args) checkOperand(arg);
  if (instr.op === "branch" && !isComparison(instr.test)) throw new Error(`"${instr.test}" is no comparison`);
  if ((instr.op === "load" || instr.op === "store") && !isAliasClass(instr.alias))
    throw new Error(`${op} needs an alias class: ${ALIAS_CLASSES.join(", ")}`);
  if (instr.op === "newarray" && !isAliasClass(instr.cells))
    throw new Error(`newarray needs the class of its cells: ${ALIAS_CLASSES.join(", ")}`);
}

function checkOperand(operand: Operand | undefined): void {
  if (operand?.kind === "symbol" || (operand?.kind === "value" && Number.isInteger(operand.id))) return;
  const isWord = operand?.kind === "const" && typeof operand.value === "bigint";
  if (isWord && operand.value === BigInt.asIntN(64, operand.value)) return;
  const what = typeof operand === "object" && operand !== null ? "this object" : String(operand);
  throw new Error(`${what} is no operand: use a value, such as instr.results[0], or constant(n)`);
}
