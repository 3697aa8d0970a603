// Questions about branches and cycles that the passes which reshape the CFG share.
import type { Block } from "../ir/ir.ts";
import { fold } from "../ir/operators.ts";

/** Where a block must go, if it ends in a branch that compares two constants. */
export function constantTarget({ terminator, succs }: Block): Block | null {
  if (terminator.op !== "branch") return null;
  const [left, right] = terminator.args;
  if (left.kind !== "const" || right.kind !== "const") return null;
  return succs[fold(terminator.test, left.value, right.value) ? 0 : 1];
}

/** The blocks that an edge goes back to in this reverse postorder: every cycle has one, natural loop or not. */
export function cycleHeaders(order: readonly Block[]): Set<Block> {
  const passed = new Set<Block>();
  const headers = new Set<Block>();
  for (const block of order) {
    passed.add(block);
    for (const succ of block.succs) if (passed.has(succ)) headers.add(succ);
  }
  return headers;
}
