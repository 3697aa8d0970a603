// What the passes that fold branches share.
import type { Editor } from "../ir/editor.ts";
import type { Block } from "../ir/ir.ts";
import { foldOperands } from "../ir/operators.ts";

export type UnreachableEvent = { kind: "unreachable"; blocks: Block[] };
export type FoldEvent = { kind: "constant-branch"; block: Block; target: Block } | UnreachableEvent;

/** Where a block must go, if it ends in a branch that compares two constants. */
export function constantTarget({ terminator, succs }: Block): Block | null {
  if (terminator.op !== "branch") return null;
  const outcome = foldOperands(terminator.test, ...terminator.args);
  return outcome && succs[outcome.value ? 0 : 1];
}

/** Turns each branch whose target is known into a jump, and deletes the blocks that are cut off. */
export function* foldBranches(edit: Editor, targetOf: (block: Block) => Block | null): Generator<FoldEvent> {
  const { edits } = edit;
  for (const block of edit.fn.blocks) {
    const target = targetOf(block);
    if (!target) continue;
    edit.jump(block, target);
    yield { kind: "constant-branch", block, target };
  }
  if (edit.edits > edits) yield* removeUnreachable(edit);
}

export function* removeUnreachable(edit: Editor): Generator<UnreachableEvent> {
  const blocks = edit.removeUnreachable();
  if (blocks.length > 0) yield { kind: "unreachable", blocks };
}
