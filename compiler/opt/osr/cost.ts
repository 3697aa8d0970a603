// Whether a reduction pays. The paper reduces every candidate, for machines with a slow multiply and plain addresses.
// A new variable costs an addition on every trip and a register for the whole loop, so it must replace more than that.
import { bodyOf, isDefinedOutside } from "../../analysis/loops/loop-analysis.ts";
import { resultOf } from "../../analysis/loops/ssa-graph.ts";
import type { Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import { isCall } from "../../ir/effects.ts";
import { type Block, type Instr, instrsOfBlock } from "../../ir/ir.ts";
import { isValue } from "../../ir/operand.ts";
import { isFoldedIntoAddress } from "../address-mode.ts";
import { type Induction, isScaling, readersOf, reductionsTo } from "./induction.ts";

export type Unprofitable =
  "address-mode" | "one-instruction" | "extra-variable" | "outer-loop" | "some-trips" | "registers";

/** What x86-64, which has the fewest, can keep in registers: with three left for temporaries, and across a call. */
export const LOOP_REGISTERS = 12;
export const SAVED_REGISTERS = 6;

/** An addition with a shifted operand multiplies by these. */
const SHIFT_AND_ADD: ReadonlySet<bigint> = new Set([3n, 5n, 9n]);

/** `instr` is a candidate of the induction variable. */
export function whyUnprofitable(edit: Editor, instr: Instr, induction: Induction): Unprofitable | null {
  if (isProduct(instr)) return whyKeepProduct(edit, instr, induction.loop);
  // A sum is as cheap as its variable would be. It pays only if that takes another's place, or leads to a product.
  if (reductionsTo(induction).some(isScaling)) return readersOf(edit, induction).length === 1 ? null : "extra-variable";
  let last = instr;
  while (last.op === "add" || last.op === "sub" || last.op === "copy") {
    const users = edit.usersOf(resultOf(last));
    if (users.length !== 1) return "extra-variable";
    [last] = users;
  }
  return isProduct(last) && !whyKeepProduct(edit, last, induction.loop) ? null : "extra-variable";
}

function isProduct({ op }: Instr): boolean {
  return op === "mul" || op === "shl";
}

function whyKeepProduct(edit: Editor, product: Instr, loop: Loop<Block>): Unprofitable | null {
  if (isFoldedIntoAddress(edit, product)) return "address-mode";
  if (takesOneCycle(product)) return "one-instruction";
  if (loop.children.length > 0) return "outer-loop";
  if (!loop.latches.every((latch) => edit.dominators.dominates(product.block, latch))) return "some-trips";
  return registersHeldBy(edit, loop) < (bodyOf(loop).some(isCall) ? SAVED_REGISTERS : LOOP_REGISTERS)
    ? null
    : "registers";
}

function takesOneCycle({ op, args }: Instr): boolean {
  const isCheap = (factor: bigint): boolean => SHIFT_AND_ADD.has(factor) || (factor & (factor - 1n)) === 0n;
  return op === "shl" || args.some((arg) => arg.kind === "const" && isCheap(arg.value));
}

/** Its variables, and the invariants that it reads. What only passes through it can wait in memory. */
function registersHeldBy(edit: Editor, loop: Loop<Block>): number {
  const operands = [...loop.blocks].flatMap(instrsOfBlock).flatMap(({ op, args }) => (op === "phi" ? [] : args));
  const invariants = operands.filter((arg) => isValue(arg) && isDefinedOutside(edit, loop, arg));
  return new Set([...loop.header.phis.map(resultOf), ...invariants]).size;
}
