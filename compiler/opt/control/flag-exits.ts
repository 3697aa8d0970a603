// Xi has no `break`, so a loop is left by setting a flag that its test reads. The edge that sets the flag gets its own
// copy of the rest of the trip and of the test, and so leaves at once. The loop then has no flag to carry or to test.
// This is Mueller and Whalley's "Avoiding Conditional Branches by Code Replication", for a single path.
// Needs and keeps SSA form. No copy leads back into its loop, so a reducible graph stays reducible.
import type { Inquiry } from "../../core/inquiry.ts";
import type { Loop, LoopNest } from "../../graph/loops.ts";
import { copyBlocks } from "../../ir/clone.ts";
import type { Editor } from "../../ir/editor.ts";
import { isBinary } from "../../ir/effects.ts";
import { type Block, type Branch, phiArg, phiArgs } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { foldOperands } from "../../ir/operators.ts";
import { inlineSizeOf } from "../calls/inline-cost.ts";
import { removeSingleInputPhis, repairSsa, setPhiArgs } from "../loops/copy-region.ts";

export const MAX_PATH_SIZE = 24;
const MAX_PATH_LENGTH = 8;

/** From `pred`, control follows the path, through the header, until `test` or an earlier exit ends the loop. */
interface FlagExit {
  readonly pred: Block;
  readonly header: Block;
  readonly path: readonly Block[];
  readonly test: Branch;
  readonly exit: Block;
}

export type FlagExitEvent = { kind: "flag-exit" } & FlagExit;
export type FlagExitRefusal = { kind: "flag-kept"; size: number; reason: "too-big" | "budget" } & FlagExit;

/** `order` is a reverse postorder, and `headers` are the targets of its retreating edges. */
export function* exitAtFlags(
  edit: Editor,
  order: readonly Block[],
  headers: ReadonlySet<Block>,
  budget: { instructions: number },
  inquiry: Inquiry<FlagExitRefusal> | null,
): Generator<FlagExitEvent> {
  if (![...headers].some((header) => mayCarryFlag(edit, header))) return;
  const { loops } = edit;
  const found = order.flatMap((join) => {
    const loop = join.phis.length > 0 ? loops.loopOf(join) : null;
    const setters = join.preds.filter((pred) => loop?.blocks.has(pred) && phiArgs(join, pred).some(isLiteral));
    return setters.flatMap((pred) => (loop && followFlag(loops, loop, pred, join)) ?? []);
  });
  for (const flag of found) {
    const size = inlineSizeOf(flag.path);
    const reason = size > MAX_PATH_SIZE ? "too-big" : size > budget.instructions ? "budget" : null;
    if (reason) inquiry?.declined(flag.test, { kind: "flag-kept", size, reason, ...flag });
    // Repairing SSA form needs every block to stay reachable.
    if (reason || flag.path[0].preds.length === 1) continue;
    budget.instructions -= size;
    inquiry?.acts(flag.test);
    copyPath(edit, flag);
    yield { kind: "flag-exit", ...flag };
  }
}

function isLiteral({ kind }: Operand): boolean {
  return kind === "const";
}

/** A quick test, which spares most functions the search for their loops. */
function mayCarryFlag(edit: Editor, { phis }: Block): boolean {
  return phis.some(({ results: [value] }) =>
    edit.usersOf(value).some(({ op, args }) => op === "branch" && args.some(isLiteral)),
  );
}

function followFlag(nest: LoopNest<Block>, loop: Loop<Block>, pred: Block, join: Block): FlagExit | null {
  const { header } = loop;
  const known = new Map<Operand, Operand>();
  const evaluate = (operand: Operand): Operand => known.get(operand) ?? operand;
  const path: Block[] = [];
  for (let [from, block] = [pred, join]; path.length < MAX_PATH_LENGTH; ) {
    if (nest.loopOf(block) !== loop || block === pred || path.includes(block)) return null;
    path.push(block);
    const arriving = block.phis.map((phi) => evaluate(phiArg(phi, from)));
    for (const [k, value] of arriving.entries()) if (isLiteral(value)) known.set(block.phis[k].results[0], value);
    for (const instr of block.body) {
      const folded = isBinary(instr) && foldOperands(instr.op, evaluate(instr.args[0]), evaluate(instr.args[1]));
      if (folded) known.set(instr.results[0], folded);
    }
    const test = block.terminator;
    const outcome = test.op === "branch" && foldOperands(test.test, evaluate(test.args[0]), evaluate(test.args[1]));
    if (outcome) {
      const exit = block.succs[outcome.value === 1n ? 0 : 1];
      return path.includes(header) && !loop.blocks.has(exit) ? { pred, header, path, test, exit } : null;
    }
    const onward = block.succs.filter((to) => loop.blocks.has(to));
    if (onward.length !== 1) return null;
    [from, block] = [block, onward[0]];
  }
  return null;
}

/** One block at a time, since the blocks before the header read the values of the trip before. */
function copyPath(edit: Editor, { pred, path, exit }: FlagExit): void {
  const copied: Block[] = [];
  for (const block of path) {
    const from = copied.at(-1) ?? pred;
    const arriving = phiArgs(block, from);
    const copies = copyBlocks(edit, [block], from);
    const copy = copies.blockFor(block);
    edit.redirect(from, block, copy);
    setPhiArgs(edit, copy, from, arriving);
    if (block === path.at(-1)) edit.jump(copy, exit);
    repairSsa(edit, [block], [copies]);
    copied.push(copy);
  }
  for (const block of [...copied, ...path]) removeSingleInputPhis(edit, block);
}
