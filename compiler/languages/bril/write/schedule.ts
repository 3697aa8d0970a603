// Global code motion (Click, "Global Code Motion / Global Value Numbering"). An instruction that has no effect may
// stand anywhere on the dominator path from its operands to its uses, and goes to the rarest block there, as late as
// it can. Needs SSA form. The paper goes by loop depth; estimated frequencies also sink code into a side path.
import { present } from "../../../core/invariant.ts";
import type { Frequencies } from "../../../graph/frequencies.ts";
import type { Editor } from "../../../ir/editor.ts";
import { isPure } from "../../../ir/effects.ts";
import { type Block, type BodyInstr, type Instr, instrsOfBlock } from "../../../ir/ir.ts";
import type { Operand, Value } from "../../../ir/operand.ts";

/** Frequencies that are this close count as equal, and then the later block wins. */
const MARGIN = 0.99;

/** A φ uses its argument at the end of the predecessor. */
function blocksUsing(edit: Editor, value: Value): Block[] {
  return edit
    .usersOf(value)
    .flatMap((user) => (user.op === "phi" ? user.from.filter((_, k) => user.args[k] === value) : user.block));
}

export function scheduleGlobally(edit: Editor, frequencies: Frequencies<Block>): void {
  const { dominators } = edit;
  const movable = dominators.order.flatMap(({ body }) => body.filter(isPure));
  const earliest = new Map<Operand, Block>();
  for (const { args, results } of movable) {
    const homes = (args as readonly Operand[]).map((arg) => earliest.get(arg) ?? edit.homeOf(arg));
    earliest.set(
      results[0] as Value,
      homes.reduce((a, b) => (dominators.dominates(a, b) ? b : a)),
    );
  }
  // Users come first, so that each instruction knows where they end up.
  for (const instr of movable.toReversed()) {
    const result = instr.results[0] as Value;
    const [first, ...others] = blocksUsing(edit, result);
    if (!first) continue;
    let best = others.reduce((a, b) => dominators.commonDominator(a, b), first);
    for (let block = best; block !== earliest.get(result); ) {
      block = present(dominators.idom(block), "dominator");
      if (frequencies.of(block) < MARGIN * frequencies.of(best)) best = block;
    }
    const users = new Set(edit.usersOf(result));
    const firstUser = best.body.find((other) => users.has(other));
    const isInOrder = best === instr.block && (!firstUser || best.body.indexOf(firstUser) > best.body.indexOf(instr));
    if (!isInOrder) edit.moveBefore(instr, firstUser ?? best.terminator);
  }
}

/** `i.2 = i.1 + 1` goes below the last use of `i.1`, so that the two can be one variable. */
export function delayUpdates(edit: Editor): void {
  for (const phi of edit.fn.blocks.flatMap(({ phis }) => phis)) {
    for (const update of phi.args.flatMap((arg) => edit.definitionOf(arg) ?? []).filter(isPure) as BodyInstr[]) {
      const instrs = instrsOfBlock(update.block);
      const reads =
        (value: Value) =>
        (instr: Instr): boolean =>
          instr.op !== "phi" && (instr.args as readonly Operand[]).includes(value);
      const [lastOld, firstNew] = [
        instrs.findLastIndex(reads(phi.results[0])),
        instrs.findIndex(reads(update.results[0] as Value)),
      ];
      const next = instrs[lastOld + 1];
      if (next && lastOld > instrs.indexOf(update) && (firstNew < 0 || firstNew > lastOld))
        edit.moveBefore(update, next);
    }
  }
}
