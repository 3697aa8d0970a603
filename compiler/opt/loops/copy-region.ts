// What rotation, unrolling and versioning share: the upkeep of SSA form after blocks are copied.
import type { Copies } from "../../ir/clone.ts";
import type { Editor } from "../../ir/editor.ts";
import type { Block } from "../../ir/ir.ts";
import type { Value } from "../../ir/operand.ts";
import { repairUses } from "../../ssa/updater.ts";

/** The instructions that a copy would have, leaving out φs and `assume`s, which cost nothing. */
export function regionSizeOf(blocks: Iterable<Block>): number {
  let size = 0;
  for (const block of blocks) size += block.body.filter((instr) => instr.op !== "assume").length + 1;
  return size;
}

/** Once all edges are in place, makes each use outside the region read the original or the copy that reaches it. */
export function reconnectUses(edit: Editor, region: readonly Block[], copies: readonly Copies[]): void {
  const inside = new Set(region);
  const escapes = (value: Value): boolean =>
    edit.usersOf(value).some((user) => user.op === "phi" || !inside.has(user.block));
  const defined = region.flatMap((block) =>
    [...block.phis, ...block.body].flatMap(({ results }) => results.map((value) => ({ block, value }))),
  );
  for (const { block, value } of defined) {
    if (!escapes(value)) continue;
    const twins = copies.map((copy) => [copy.blockFor(block), copy.operandFor(value)] as const);
    repairUses(edit, value, twins);
  }
}

/** A block with one predecessor needs no φs. */
export function dropLonePhis(edit: Editor, block: Block): void {
  if (block.preds.length === 1) for (const phi of [...block.phis]) edit.replace(phi, phi.args[0]);
}

/** Joins a block to its predecessor, if each is the other's only neighbour. Returns the block that holds its code. */
export function mergeUpward(edit: Editor, block: Block): Block {
  const [pred] = block.preds;
  if (block.preds.length !== 1 || pred.succs.length !== 1) return block;
  edit.mergeSuccessor(pred);
  return pred;
}
