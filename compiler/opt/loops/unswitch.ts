// Unswitching (Allen and Cocke, "A Catalogue of Optimizing Transformations"): a loop-invariant test is made once, and
// picks one of two copies of the loop. Needs and keeps SSA form. Beyond the paper, a test that singles out the first
// trip has that trip peeled off, after which `ranges` can decide it.
import { bodyOf, countedLoop, isDefinedOutside } from "../../analysis/loops/loop-analysis.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import { expose, type Steps } from "../../core/step.ts";
import { entriesOf, type Loop } from "../../graph/loops.ts";
import { copyBlocks } from "../../ir/clone.ts";
import { throughAllCopies } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import { mayAllocate } from "../../ir/effects.ts";
import { type Block, type Branch, type Instr, instrCount, phiArg } from "../../ir/ir.ts";
import { isConstant, type Operand, sameOperand } from "../../ir/operand.ts";
import { COMPARISONS, type CompareOp } from "../../ir/operators.ts";
import {
  enterCopy,
  innermostLoops,
  type LoopQueue,
  peelFirstTrip,
  regionSizeOf,
  removeSingleInputPhis,
} from "./copy-region.ts";
import { apartFromLinesOf, declineOuterLoops, instrsOfLoop, type OuterLoop } from "./loop-topics.ts";

export const MAX_LOOP_SIZE = 80;
/** A function may grow by this many instructions, and by a sixteenth. */
const BASE_BUDGET = 300;

/** A block, and which of its successors it always goes to. */
type Outcome = readonly [block: Block, way: 0 | 1];

export type UnswitchEvent =
  | { kind: "unswitch"; header: Block; branch: Branch; other: Block }
  | { kind: "peel"; header: Block; branch: Branch; first: Block }
  | NotUnswitched;

type NotUnswitched = { kind: "not-unswitched"; header: Block; branch: Branch } & NotWorthCopying;
type NotWorthCopying = { reason: "calls"; instr: Instr } | { reason: "too-long" | "budget"; size: number };

export type UnswitchRefusal =
  | NotUnswitched
  | OuterLoop
  | { kind: "no-test"; header: Block; tests: readonly BranchInLoop[] }
  | { kind: "varies"; branch: Branch; loop: Loop<Block>; operand: Operand; edit: Editor }
  | { kind: "one-test"; branch: Branch; header: Block; chosen: Branch };

/** A branch of a loop, with the first of its operands that the loop computes. */
export interface BranchInLoop {
  readonly branch: Branch;
  readonly varying: Operand | undefined;
}

export interface UnswitchState extends LoopQueue {
  readonly tests: readonly BranchInLoop[];
  /** The test that singles out the first trip. */
  readonly once: Branch | undefined;
  readonly size: number;
  /** Before this loop is copied. */
  readonly budget: number;
}

export function* unswitchLoops(
  edit: Editor,
  inquiry: Inquiry<UnswitchRefusal> | null,
): Steps<UnswitchEvent, UnswitchState> {
  let budget = BASE_BUDGET + instrCount(edit.fn) / 16;
  const decided: Outcome[] = [];
  const loops = innermostLoops(edit);
  if (inquiry) declineOuterLoops(edit, inquiry);
  for (const loop of loops) {
    const { header } = loop;
    const branches = [...loop.blocks].map(({ terminator }) => terminator).filter((end) => end.op === "branch");
    const tests = branches.map((branch) => ({
      branch,
      varying: branch.args.find((arg) => !isDefinedOutside(edit, loop, arg)),
    }));
    const invariant = tests.find(({ varying }) => !varying)?.branch;
    const once = firstTripTest(edit, loop, branches);
    const branch = invariant ?? once;
    if (inquiry) declineOtherTests(edit, loop, tests, invariant, once, inquiry);
    if (!branch) {
      inquiry?.declined(apartFromLinesOf(branches, instrsOfLoop(loop)), { kind: "no-test", header, tests });
      continue;
    }
    const size = regionSizeOf(loop.blocks);
    yield expose({ loops, loop, tests, once, size, budget });
    const refusal = refusalOf(loop, size, budget);
    if (refusal) {
      const event: NotUnswitched = { kind: "not-unswitched", header, branch, ...refusal };
      inquiry?.declined(topicOf(loop, branches, branch), event);
      if (once && once !== branch) inquiry?.declined(once, { ...event, branch: once });
      yield event;
      continue;
    }
    if (once) {
      inquiry?.acts(topicOf(loop, branches, once));
      budget -= regionSizeOf(loop.blocks);
      const first = peelFirstTrip(edit, loop).blockFor(header);
      removeSingleInputPhis(edit, first);
      yield { kind: "peel", header, branch: once, first };
    }
    if (invariant) {
      inquiry?.acts(topicOf(loop, branches, invariant));
      budget -= regionSizeOf(loop.blocks);
      yield { kind: "unswitch", header, branch: invariant, other: unswitch(edit, loop, invariant, decided) };
    }
  }
  // Left until now, since repairing SSA form needs every block to be reachable.
  for (const [block, way] of decided) edit.jump(block, block.succs[way]);
  if (decided.length > 0) edit.removeUnreachable();
}

function refusalOf(loop: Loop<Block>, size: number, budget: number): NotWorthCopying | null {
  const instr = bodyOf(loop).find(mayAllocate);
  if (instr) return { reason: "calls", instr };
  if (size > MAX_LOOP_SIZE) return { reason: "too-long", size };
  return size > budget ? { reason: "budget", size } : null;
}

/** A test, and its loop apart from the other tests, which have answers of their own. */
function topicOf(loop: Loop<Block>, branches: readonly Branch[], branch: Branch): object[] {
  return [branch, ...branch.args, ...apartFromLinesOf(branches, instrsOfLoop(loop))];
}

function declineOtherTests(
  edit: Editor,
  loop: Loop<Block>,
  tests: readonly BranchInLoop[],
  chosen: Branch | undefined,
  once: Branch | undefined,
  inquiry: Inquiry<UnswitchRefusal>,
): void {
  for (const { branch, varying } of tests) {
    if (branch === chosen || branch === once) continue;
    if (varying) inquiry.declined(branch, { kind: "varies", branch, loop, operand: varying, edit });
    else if (chosen)
      inquiry.declined([branch, ...branch.args], { kind: "one-test", branch, header: loop.header, chosen });
  }
}

/** A branch within the body that tells the counter's start from its later values, as `i == 0`, `i >= 1` and `i < n - 1` may. */
function firstTripTest(edit: Editor, loop: Loop<Block>, branches: readonly Branch[]): Branch | undefined {
  const counted = countedLoop(edit, loop);
  if (!counted?.direction) return undefined;
  const { counter, start, step, direction } = counted;
  const starts = entriesOf(loop).map((entry) => throughAllCopies(edit, phiArg(counter, entry)));
  const second = start !== null && step.kind === "const" ? start + step.value : null;
  const short = direction > 0n ? "lt" : "gt";
  function singlesOutStart(test: CompareOp, other: Operand): boolean {
    if (starts.every((each) => sameOperand(each, other))) return true;
    return second !== null && isConstant(other, second) && (test === short || test === COMPARISONS[short].negated);
  }
  return branches.find(({ block, test, args }) => {
    if (!block.succs.every((to) => loop.blocks.has(to))) return false;
    const [x, y] = args.map((arg) => throughAllCopies(edit, arg));
    if (x === counter.results[0]) return singlesOutStart(test, y);
    return y === counter.results[0] && singlesOutStart(COMPARISONS[test].swapped, x);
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
