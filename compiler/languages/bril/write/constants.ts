// In Bril each constant costs an instruction whenever it is made. This picks, for each, the set of blocks that
// dominates its uses and runs least often, as LLVM's constant hoisting does: from the leaves of the dominator tree up,
// a block takes the constant over from those below it if it runs less often than they do together.
import { groupBy } from "../../../core/maps.ts";
import type { DominatorTree } from "../../../graph/dominators.ts";
import type { Frequencies } from "../../../graph/frequencies.ts";
import { ranksOf, reachableFrom } from "../../../graph/graph.ts";
import type { Editor } from "../../../ir/editor.ts";
import { type Block, type Instr, instrsOf } from "../../../ir/ir.ts";
import { constant, type Operand, type Value } from "../../../ir/operand.ts";
import type { Type } from "../../../ir/source-type.ts";
import type { ValueTypes } from "./types.ts";

interface ConstantUse {
  readonly instr: Instr;
  readonly position: number;
  readonly type: Type;
  readonly value: bigint;
}

/** Ensures that only copies and φs have constant operands, apart from those that are not written. */
export function placeConstants(edit: Editor, types: ValueTypes, frequencies: Frequencies<Block>): void {
  const { dominators, fn } = edit;
  const ranks = ranksOf(dominators.order, fn.names.blockCount);
  const all = instrsOf(fn).flatMap((instr) => usesIn(instr, types));
  for (const uses of groupBy(all, ({ type, value }) => `${type.kind} ${value}`).values()) {
    const [{ type, value }] = uses;
    const homes = homesFor(new Set(uses.map(({ instr }) => instr.block)), dominators, ranks, frequencies);
    for (const [home, served] of groupBy(uses, ({ instr }) => homes.get(instr.block) ?? instr.block)) {
      const result: Value = types.temporary(type, `c${value < 0n ? "m" : ""}${value < 0n ? -value : value}.`);
      const anchor = served.find(({ instr }) => instr.block === home)?.instr ?? home.terminator;
      edit.insertBefore(anchor, { op: "copy", results: [result], args: [constant(value)] }, served[0].instr.span);
      for (const { instr, position } of served) edit.setArg(instr, position, result);
    }
  }
}

function usesIn(instr: Instr, types: ValueTypes): ConstantUse[] {
  if (instr.op === "phi") return [];
  return types.wantedBy(instr).flatMap((type, position) => {
    const arg: Operand | undefined = instr.args[position];
    return type && arg?.kind === "const" ? { instr, position, type, value: arg.value } : [];
  });
}

/** For each block that uses the constant, the block that makes it. */
function homesFor(
  users: ReadonlySet<Block>,
  dominators: DominatorTree<Block>,
  ranks: Int32Array,
  frequencies: Frequencies<Block>,
): Map<Block, Block> {
  const above = reachableFrom(users, (block) => [dominators.idom(block) ?? block]);
  const order = [...above].sort((a, b) => ranks[a.id] - ranks[b.id]);
  const costBelow = new Map<Block, number>();
  const chosen = new Set<Block>();
  for (const block of order.toReversed()) {
    const [own, below] = [frequencies.of(block), costBelow.get(block) ?? 0];
    if (users.has(block) || own < below) chosen.add(block);
    const parent = dominators.idom(block);
    if (parent) costBelow.set(parent, (costBelow.get(parent) ?? 0) + (chosen.has(block) ? own : below));
  }
  const homes = new Map<Block, Block>();
  for (const block of order) {
    const home = homes.get(dominators.idom(block) ?? block) ?? (chosen.has(block) ? block : null);
    if (home) homes.set(block, home);
  }
  return homes;
}
