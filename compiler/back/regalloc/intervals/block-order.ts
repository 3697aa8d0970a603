// The order in which allocators see the blocks: each after its dominator, and each loop in one piece.
// A linear scan suits what it meets first, and what comes later must adapt. So within a loop, a slow path that makes
// a call comes after the rest, and its saving and restoring stays off the paths that go round it.
import type { DominatorTree } from "../../../graph/dominators.ts";
import type { Loop, LoopNest } from "../../../graph/loops.ts";
import type { MachineBlock, MachineInstr } from "../../../machine/ir.ts";

/** An instruction that destroys more registers than this disturbs an allocation as a call does. */
const FEW_CLOBBERS = 3;

interface BlockOrder {
  readonly blocks: MachineBlock[];
  readonly slowPaths: ReadonlySet<MachineBlock>;
}

export function orderBlocks(dominators: DominatorTree<MachineBlock>, nest: LoopNest<MachineBlock>): BlockOrder {
  const slowPaths = new Set<MachineBlock>();
  const ownSlowPaths = new Map(nest.all.map((loop) => [loop, slowPathsOf(loop, dominators, nest)]));
  function* blocksOf(loop: Loop<MachineBlock>): Generator<MachineBlock> {
    const late = ownSlowPaths.get(loop) ?? new Set();
    for (const block of loop.blocks) if (!late.has(block)) yield block;
    for (const block of late) {
      if (nest.loopOf(block) === loop) slowPaths.add(block);
      yield block;
    }
  }

  const placed = new Set<MachineBlock>();
  const open: Iterator<MachineBlock>[] = [dominators.order.values()];
  while (open.length > 0) {
    const next = open[open.length - 1].next();
    if (next.done) open.pop();
    else if (!placed.has(next.value)) {
      placed.add(next.value);
      const loop = nest.loopOf(next.value);
      if (loop?.header === next.value) open.push(blocksOf(loop));
    }
  }
  return { blocks: [...placed], slowPaths };
}

/** The blocks of a loop that lead only to a call which an iteration can avoid, or that follow only from one. */
function slowPathsOf(
  loop: Loop<MachineBlock>,
  dominators: DominatorTree<MachineBlock>,
  nest: LoopNest<MachineBlock>,
): Set<MachineBlock> {
  const slowPaths = new Set<MachineBlock>();
  const isAvoidable = (block: MachineBlock): boolean =>
    nest.loopOf(block) === loop && !loop.latches.some((latch) => dominators.dominates(block, latch));
  const starts = new Set<MachineBlock>();
  for (const block of [...loop.blocks].reverse()) {
    const leadsToCall = block.instrs.some(isLikeCall) || block.succs.every((succ) => starts.has(succ));
    if (leadsToCall && isAvoidable(block)) starts.add(block);
  }
  for (const block of loop.blocks) {
    if (starts.has(block) || slowPaths.has(dominators.idom(block) ?? block)) slowPaths.add(block);
  }
  return slowPaths;
}

function isLikeCall({ clobbers }: MachineInstr): boolean {
  return clobbers.length > FEW_CLOBBERS;
}
