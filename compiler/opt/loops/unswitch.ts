// Unswitching (Allen and Cocke, "A Catalogue of Optimizing Transformations"): a test that comes out the same on every
// trip is made once, and picks one of two copies of the loop. A test that singles out the first trip is settled by
// peeling that trip off, after which `ranges` can decide it. Needs SSA form.

import { countedLoop, directionOf } from "../../analysis/loops/counted-loop.ts";
import type { Steps } from "../../core/step.ts";
import type { Loop } from "../../graph/loops.ts";
import { copyBlocks } from "../../ir/clone.ts";
import { throughAllCopies } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import { type Block, type InstrOf, instrCount, phiArg } from "../../ir/ir.ts";
import { dropLonePhis, reconnectUses, regionSizeOf } from "./copy-region.ts";
import { entriesOf, landingPad } from "./landing-pad.ts";
import { peelFirstTrip } from "./peel.ts";

export const LONGEST_UNSWITCHED = 80;
/** A function may grow by this many instructions, and by a sixteenth. */
const BASE_BUDGET = 300;

type Branch = InstrOf<"branch">;
/** A block, and which of its successors it always goes to. */
type Outcome = readonly [block: Block, way: 0 | 1];

export type UnswitchEvent =
  | { kind: "unswitch"; header: Block; branch: Branch; other: Block }
  | { kind: "peel"; header: Block; branch: Branch; first: Block }
  | { kind: "not-unswitched"; header: Block; branch: Branch; reason: Refusal };

export type Refusal = "calls" | "too-long" | "budget";

export function* unswitchLoops(edit: Editor): Steps<UnswitchEvent> {
  let budget = BASE_BUDGET + instrCount(edit.fn) / 16;
  const settled: Outcome[] = [];
  // Innermost loops share no blocks, so one loop nest serves for all. The deepest have the first claim on the budget.
  for (const loop of edit.loops.all.filter(({ children }) => children.length === 0).sort((a, b) => b.depth - a.depth)) {
    const { header } = loop;
    const branches = [...loop.blocks].map(({ terminator }) => terminator).filter((end) => end.op === "branch");
    const invariant = branches.find(({ args }) => args.every((arg) => !loop.blocks.has(edit.homeOf(arg))));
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
      dropLonePhis(edit, first);
      yield { kind: "peel", header, branch: once, first };
    }
    if (invariant) {
      budget -= regionSizeOf(loop.blocks);
      yield { kind: "unswitch", header, branch: invariant, other: unswitch(edit, loop, invariant, settled) };
    }
  }
  // Left until now, since repairing SSA form needs every block to be reachable.
  for (const [block, way] of settled) edit.jump(block, block.succs[way]);
  if (settled.length > 0) edit.removeUnreachable();
}

function refusalOf({ blocks }: Loop<Block>, budget: number): Refusal | null {
  if ([...blocks].some(({ body }) => body.some(({ op }) => op === "call" || op === "newarray"))) return "calls";
  if (regionSizeOf(blocks) > LONGEST_UNSWITCHED) return "too-long";
  return regionSizeOf(blocks) > budget ? "budget" : null;
}

/** A branch within the body that compares the loop's counter with its start, as `i == 0` and `i > 0` do. */
function firstTripTest(edit: Editor, loop: Loop<Block>, branches: readonly Branch[]): Branch | undefined {
  const counted = countedLoop(edit, loop);
  const entries = entriesOf(loop);
  if (!counted || !directionOf(counted) || entries.length > 1) return undefined;
  const start = throughAllCopies(edit, phiArg(counted.counter, entries[0]));
  return branches.find(({ block, args }) => {
    const [x, y] = args.map((arg) => throughAllCopies(edit, arg));
    const atStart = start.kind === "const" && y.kind === "const" && y.value === start.value;
    return x === counted.counter.results[0] && atStart && block.succs.every((to) => loop.blocks.has(to));
  });
}

/** The original is for when the test holds. Returns the header of the copy, and adds the two outcomes to `settled`. */
function unswitch(edit: Editor, loop: Loop<Block>, branch: Branch, settled: Outcome[]): Block {
  const { header } = loop;
  const { names } = edit.fn;
  const region = [...loop.blocks];
  const chooser = landingPad(edit, loop);
  const pad = edit.splitEdge(chooser, header, names.label("pad"));
  const otherPad = edit.addBlock(names.label("pad"), chooser);
  const copies = copyBlocks(edit, region, otherPad);
  const other = copies.blockFor(header);
  edit.branch(chooser, branch.test, [branch.args[0], branch.args[1]], pad, otherPad, branch.span);
  edit.jump(otherPad, other, branch.span);
  for (const [k, phi] of header.phis.entries()) edit.setPhiArg(other.phis[k], otherPad, phiArg(phi, pad));
  reconnectUses(edit, region, [copies]);
  settled.push([branch.block, 0], [copies.blockFor(branch.block), 1]);
  return other;
}
