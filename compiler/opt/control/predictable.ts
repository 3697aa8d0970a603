// Static branch prediction. A branch that is predicted well costs nothing, while a select makes all that follows wait
// for its condition. That equality tests are biased is from Ball and Larus, "Branch Prediction for Free".
import { stepOf } from "../../analysis/loops/loop-analysis.ts";
import type { Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import type { Block, Branch, Instr, Phi } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";

/** `pattern`: the test follows a loop's counter. `steers`: it mostly goes one way, and picks a later index. */
export type Predictable = "pattern" | "steers";

/** What keeps a counter's pattern simple. Multiplying may scramble it. */
const PERIODIC: ReadonlySet<Instr["op"]> = new Set(["copy", "add", "sub", "and", "rem", "urem"]);
const INDEXING: ReadonlySet<Instr["op"]> = new Set(["phi", "copy", "add", "sub", "mul", "shl"]);
/** How far the searches look. */
const MAX_DEPTH = 3;
const MAX_VISITS = 24;

/** `choices` are the φs that would become selects. */
export function whyPredictable(edit: Editor, loop: Loop<Block>, branch: Branch, choices: Phi[]): Predictable | null {
  const { test, args } = branch;
  if (args.every((arg) => followsCounter(edit, loop, arg, MAX_DEPTH))) return "pattern";
  const isBiased = (test === "eq" || test === "ne") && !args.some((arg) => isLowBit(edit, arg));
  return isBiased && reachesIndex(edit, choices) ? "steers" : null;
}

function followsCounter(edit: Editor, loop: Loop<Block>, operand: Operand, depth: number): boolean {
  const instr = edit.definitionOf(operand);
  if (!instr || !loop.blocks.has(instr.block)) return true;
  if (instr.op === "phi") {
    // Not `loop.latches`, which may have been merged away since.
    const latches = loop.header.preds.filter((pred) => loop.blocks.has(pred));
    return instr.block === loop.header && latches.every((latch) => stepOf(edit, loop, instr, latch)?.kind === "const");
  }
  return depth > 0 && PERIODIC.has(instr.op) && instr.args.every((arg) => followsCounter(edit, loop, arg, depth - 1));
}

/** Odd and even are as likely as each other. */
function isLowBit(edit: Editor, operand: Operand): boolean {
  const instr = edit.definitionOf(operand);
  const by = instr?.args[1];
  return by?.kind === "const" && by.value === (instr?.op === "and" ? 1n : instr?.op === "rem" ? 2n : null);
}

function reachesIndex(edit: Editor, choices: readonly Phi[]): boolean {
  const reached = new Set(choices.map(({ results }) => results[0]));
  for (const value of reached) {
    if (reached.size > MAX_VISITS) break;
    if (edit.countUses(value) > MAX_VISITS) continue;
    for (const user of edit.usersOf(value)) {
      if (user.op === "load" && user.args[0] === value) return true;
      if (INDEXING.has(user.op)) for (const result of user.results) reached.add(result);
    }
  }
  return false;
}
