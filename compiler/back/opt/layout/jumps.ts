// Two ways to be rid of a jump that no order of the blocks can save. Both need code without φs.
import { instruction } from "../../../machine/build.ts";
import type { MachineBlock, MachineFunction } from "../../../machine/ir.ts";

export type JumpEvent =
  | { kind: "thread"; from: MachineBlock; over: MachineBlock; to: MachineBlock }
  | { kind: "duplicate"; block: MachineBlock; exit: MachineBlock };

/** In instructions, with the registers that the epilogue restores. */
const LONGEST_COPY = 6;

/** An edge to a block that only jumps goes straight to where that jumps. */
export function* threadJumps(fn: MachineFunction): Generator<JumpEvent> {
  for (const over of fn.blocks.slice(1)) {
    const [to] = over.succs;
    if (over.instrs[0].opcode !== "jump" || to === over) continue;
    for (const from of [...over.preds]) {
      // A branch needs two different targets.
      if (from.succs.includes(to)) continue;
      from.succs[from.succs.indexOf(over)] = to;
      to.preds.push(from);
      disconnect(fn, from, over);
      yield { kind: "thread", from, over, to };
    }
  }
}

/** A jump to a short block that returns becomes a copy of that block, unless it falls through. */
export function* duplicateReturns(fn: MachineFunction): Generator<JumpEvent> {
  const restores = fn.frame?.saved.length ?? 0;
  const order = [...fn.blocks];
  for (const [position, block] of order.entries()) {
    const [exit] = block.succs;
    if (block.instrs.at(-1)?.opcode !== "jump" || exit === order[position + 1]) continue;
    if (exit.instrs.at(-1)?.opcode !== "return" || exit.instrs.length + restores > LONGEST_COPY) continue;
    block.instrs = block.instrs.slice(0, -1).concat(exit.instrs.map((instr) => instruction(fn, instr, instr.span)));
    block.succs = [];
    disconnect(fn, block, exit);
    yield { kind: "duplicate", block, exit };
  }
}

/** Removes the block if that was the last way into it. */
function disconnect(fn: MachineFunction, pred: MachineBlock, block: MachineBlock): void {
  block.preds.splice(block.preds.indexOf(pred), 1);
  if (block.preds.length > 0) return;
  for (const succ of block.succs) succ.preds.splice(succ.preds.indexOf(block), 1);
  fn.blocks.splice(fn.blocks.indexOf(block), 1);
}
