// Unswitching (Allen and Cocke, "A Catalogue of Optimizing Transformations"): a loop-invariant test is made once, and
// picks one of two copies of the loop. Needs and keeps SSA form. Beyond the paper, a test that singles out the first
// trip has that trip peeled off, after which `ranges` can decide it.
import { bodyOf, countedLoop, isDefinedOutside } from "../../analysis/loops/loop-analysis.ts";
import type { Steps } from "../../core/step.ts";
import type { Loop } from "../../graph/loops.ts";
import { copyBlocks } from "../../ir/clone.ts";
import { throughAllCopies } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import { mayAllocate } from "../../ir/effects.ts";
import { type Block, type Branch, instrCount } from "../../ir/ir.ts";
import { enterCopy, innermostLoops, peelFirstTrip, regionSizeOf, removeSingleInputPhis } from "./copy-region.ts";

export const MAX_LOOP_SIZE = 80;
/** A function may grow by this many instructions, and by a sixteenth. */
const BASE_BUDGET = 300;

/** A block, and which of its successors it always goes to. */
type Outcome = readonly [block: Block, way: 0 | 1];

export type UnswitchEvent =
  | { kind: "unswitch"; header: Block; branch: Branch; other: Block }
  | { kind: "peel"; header: Block; branch: Branch; first: Block }
  | { kind: "not-unswitched"; header: Block; branch: Branch; reason: Refusal };

export type Refusal = "calls" | "too-long" | "budget";

export function* unswitchLoops(edit: Editor): Steps<UnswitchEvent> {
  let budget = BASE_BUDGET + instrCount(edit.fn) / 16;
  const decided: Outcome[] = [];
  for (const loop of innermostLoops(edit)) {
    const { header } = loop;
    const branches = [...loop.blocks].map(({ terminator }) => terminator).filter((end) => end.op === "branch");
    const invariant = branches.find(({ args }) => args.every((arg) => isDefinedOutside(edit, loop, arg)));
    const once = firstTripTest(edit, loop, branches);
    const branch = invariant ?? once;
    if (!branch) continue;
    const reason = refusalOf(loop, budget);
    if (reason) {
      yield { kind: "not-unswitched", header, branch, reason };
      continue;
    }
    if (once) {
      budget -= regionSizeOf(loop.blocks);
      const first = peelFirstTrip(edit, loop).blockFor(header);
      removeSingleInputPhis(edit, first);
      yield { kind: "peel", header, branch: once, first };
    }
    if (invariant) {
      budget -= regionSizeOf(loop.blocks);
      yield { kind: "unswitch", header, branch: invariant, other: unswitch(edit, loop, invariant, decided) };
    }
  }
  // Left until now, since repairing SSA form needs every block to be reachable.
  for (const [block, way] of decided) edit.jump(block, block.succs[way]);
  if (decided.length > 0) edit.removeUnreachable();
}

function refusalOf(loop: Loop<Block>, budget: number): Refusal | null {
  if (bodyOf(loop).some(mayAllocate)) return "calls";
  if (regionSizeOf(loop.blocks) > MAX_LOOP_SIZE) return "too-long";
  return regionSizeOf(loop.blocks) > budget ? "budget" : null;
}

/** A branch within the body that compares the loop's counter with its start, as `i == 0` and `i > 0` do. */
function firstTripTest(edit: Editor, loop: Loop<Block>, branches: readonly Branch[]): Branch | undefined {
  const counted = countedLoop(edit, loop);
  if (!counted?.direction) return undefined;
  return branches.find(({ block, args }) => {
    const [x, y] = args.map((arg) => throughAllCopies(edit, arg));
    const atStart = y.kind === "const" && y.value === counted.start;
    return x === counted.counter.results[0] && atStart && block.succs.every((to) => loop.blocks.has(to));
  });
}

/** The original is for when the test holds. Returns the header of the copy, and adds the two outcomes to `decided`. */
function unswitch(edit: Editor, loop: Loop<Block>, branch: Branch, decided: Outcome[]): Block {
  const { header } = loop;
  const { names } = edit.fn;
  const dispatch = edit.landingPad(loop);
  const pad = edit.splitEdge(dispatch, header, names.label("pad"));
  const otherPad = edit.addBlock(names.label("pad"), dispatch);
  const copies = copyBlocks(edit, [...loop.blocks], otherPad);
  edit.branch(dispatch, branch.test, [...branch.args], pad, otherPad, branch.span);
  enterCopy(edit, loop, pad, copies, otherPad, branch.span);
  decided.push([branch.block, 0], [copies.blockFor(branch.block), 1]);
  return copies.blockFor(header);
}
