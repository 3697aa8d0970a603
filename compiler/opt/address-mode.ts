// The arithmetic that a load or a store does for nothing. Every target has an address mode `base + index * 8`, and
// instruction selection uses it only if it can see the arithmetic: a φ in its place costs an instruction and a register.
import { resultOf } from "../analysis/loops/ssa-graph.ts";
import type { Editor } from "../ir/editor.ts";
import { isAccess } from "../ir/effects.ts";
import type { Access, Instr } from "../ir/ir.ts";
import { WORD_BYTES } from "../ir/module.ts";
import { isConstant } from "../ir/operand.ts";

/** The sum `a + i * 8` or its product, if only loads and stores need it. */
export function isFoldedIntoAddress(edit: Editor, instr: Instr): boolean {
  if (!isCellOffset(instr)) return isAddressSum(edit, instr);
  const users = edit.usersOf(resultOf(instr));
  return users.length > 0 && users.every((user) => isAddressSum(edit, user));
}

/** The loads and stores that such an instruction is folded into. */
export function accessesThrough(edit: Editor, instr: Instr): Access[] {
  return edit.usersOf(resultOf(instr)).flatMap((user) => (isAccess(user) ? user : accessesThrough(edit, user)));
}

function isCellOffset({ op, args }: Instr): boolean {
  if (op === "shl") return isConstant(args[1], BigInt(Math.log2(WORD_BYTES)));
  return op === "mul" && args.some((arg) => isConstant(arg, BigInt(WORD_BYTES)));
}

function isAddressSum(edit: Editor, instr: Instr): boolean {
  if (instr.op !== "add") return false;
  const sum = resultOf(instr);
  const users = edit.usersOf(sum);
  return users.length > 0 && users.every((user) => isAccess(user) && user.args.lastIndexOf(sum) === 0);
}
