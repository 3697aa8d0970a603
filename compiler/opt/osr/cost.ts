// Whether a reduction pays. The paper reduces every candidate, for machines with a slow multiply and plain addresses.
// A new variable costs an addition on every trip and a register for the whole loop, so it must replace more than that.
import { spareRegistersIn } from "../../analysis/loops/loop-registers.ts";
import { resultOf } from "../../analysis/loops/ssa-graph.ts";
import type { Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import type { Block, Instr } from "../../ir/ir.ts";
import { isFoldedIntoAddress } from "../address-mode.ts";
import { type Induction, isScaling, readersOf, reductionsTo } from "./induction.ts";

export type Unprofitable =
  "address-mode" | "one-instruction" | "extra-variable" | "outer-loop" | "some-trips" | "registers";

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
  return spareRegistersIn(edit, loop) > 0 ? null : "registers";
}

function takesOneCycle({ op, args }: Instr): boolean {
  const isCheap = (factor: bigint): boolean => SHIFT_AND_ADD.has(factor) || (factor & (factor - 1n)) === 0n;
  return op === "shl" || args.some((arg) => arg.kind === "const" && isCheap(arg.value));
}
