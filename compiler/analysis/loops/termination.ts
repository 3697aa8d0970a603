// Which cycles of the CFG are sure to end. Non-termination is observable behaviour, so the other cycles
// must stay even if they compute nothing. Needs SSA form. The one proof known here is a counter that meets its bound.
import { type Edge, retreatingEdges } from "../../graph/graph.ts";
import type { Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import { type Block, type Instr, testOnEdge } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { COMPARISONS, type CompareOp, MAX_INT, MIN_INT } from "../../ir/operators.ts";
import { isDefinedOutside } from "./loop-analysis.ts";

/** The edges that close a cycle which may be taken for ever, whether it is a natural loop or not. */
export function endlessBackEdges(edit: Editor): Edge<Block>[] {
  const { dominators } = edit;
  const retreating = retreatingEdges(edit.fn, dominators.order);
  if (retreating.length === 0) return [];
  const finite = new Set(edit.loops.all.filter((loop) => isCounted(edit, loop)).map((loop) => loop.header));
  return retreating.filter(({ from, to }) => !finite.has(to) || !dominators.dominates(to, from));
}

/** Some test that every trip passes compares a counter with a bound that it cannot miss. */
function isCounted(edit: Editor, loop: Loop<Block>): boolean {
  for (const block of loop.blocks) {
    const { terminator, succs } = block;
    if (terminator.op !== "branch" || succs.every((succ) => loop.blocks.has(succ))) continue;
    if (!loop.latches.every((latch) => edit.dominators.dominates(block, latch))) continue;
    const stays = testOnEdge(terminator, succs[loop.blocks.has(succs[0]) ? 0 : 1]);
    const [left, right] = terminator.args;
    if (mustFail(edit, loop, left, stays, right) || mustFail(edit, loop, right, COMPARISONS[stays].swapped, left)) {
      return true;
    }
  }
  return false;
}

/** A counter that could step over its bound would wrap around, and might do so for ever. */
function mustFail(edit: Editor, loop: Loop<Block>, counter: Operand, test: CompareOp, bound: Operand): boolean {
  const step = stepOf(edit, loop, counter);
  if (step === null || step === 0n || !isDefinedOutside(edit, loop, bound)) return false;
  const [lowest, highest] = bound.kind === "const" ? [bound.value, bound.value] : [MIN_INT, MAX_INT];
  switch (test) {
    case "lt":
    case "le":
      return step > 0n && highest - (test === "lt" ? 1n : 0n) + step <= MAX_INT;
    case "gt":
    case "ge":
      return step < 0n && lowest + (test === "gt" ? 1n : 0n) + step >= MIN_INT;
    default:
      // An odd step takes the counter through every integer.
      return (test === "ne" || test === "ult" || test === "ugt") && step % 2n !== 0n;
  }
}

/** By how much the operand grows from one trip to the next, if that is a constant. */
function stepOf(edit: Editor, { header, blocks }: Loop<Block>, operand: Operand): bigint | null {
  const { base: phi } = splitOffset(edit, operand);
  if (phi?.op !== "phi" || phi.block !== header) return null;
  const nexts = phi.args.filter((_, k) => blocks.has(phi.from[k])).map((arg) => splitOffset(edit, arg));
  return nexts.every(({ base, offset }) => base === phi && offset === nexts[0].offset) ? nexts[0].offset : null;
}

/** Writes an operand as the result of `base`, plus a constant. */
function splitOffset(edit: Editor, operand: Operand): { base: Instr | null; offset: bigint } {
  let offset = 0n;
  for (let base = edit.definitionOf(operand); ; base = edit.definitionOf(base.args[0])) {
    if ((base?.op === "add" || base?.op === "sub") && base.args[1].kind === "const") {
      offset += base.op === "add" ? base.args[1].value : -base.args[1].value;
    } else if (base?.op !== "copy") {
      return { base, offset: BigInt.asIntN(64, offset) };
    }
  }
}
