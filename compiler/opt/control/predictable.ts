// Static branch prediction. A branch that is predicted well costs nothing, while a select makes all that follows wait
// for its condition. That equality tests are biased is from Ball and Larus, "Branch Prediction for Free".
import { linearAddressOf, linearTermOf } from "../../analysis/alias/addresses.ts";
import { isDefinedOutside, stepOf } from "../../analysis/loops/loop-analysis.ts";
import type { Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import { type Block, type Branch, type Instr, type Phi, phiArg } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { dividendOfExpanded } from "../ranges/bounded-division.ts";

/**
 * `pattern`: the test follows a loop's counter. `steers`: it mostly goes one way, and picks a later index.
 * `best-index`: it notes the place of a new least or greatest item, which gets rarer as a search goes on.
 */
export type Predictable = "pattern" | "steers" | "best-index";

/** What keeps a counter's pattern simple. Multiplying may scramble it. */
const PERIODIC: ReadonlySet<Instr["op"]> = new Set(["copy", "add", "sub", "and", "rem", "urem"]);
const INDEXING: ReadonlySet<Instr["op"]> = new Set(["phi", "copy", "add", "sub", "mul", "shl"]);
/** How far the searches look. */
const MAX_DEPTH = 3;
const MAX_VISITS = 24;

/** `choices` are the φs that would become selects. */
export function whyPredictable(edit: Editor, loop: Loop<Block>, branch: Branch, choices: Phi[]): Predictable | null {
  const { test, args } = branch;
  const followsCounter = counterTest(edit, loop, choices);
  if (args.every(followsCounter)) return "pattern";
  if (choices.some((choice) => notesBestIndex(edit, branch, choice, followsCounter))) return "best-index";
  const isBiased = (test === "eq" || test === "ne") && !args.some((arg) => isLowBit(edit, arg));
  return isBiased && reachesIndex(edit, choices) ? "steers" : null;
}

/** Whether a value depends on nothing in the loop but its counters. */
function counterTest(edit: Editor, loop: Loop<Block>, choices: readonly Phi[]): (operand: Operand) => boolean {
  // Not `loop.latches`, which may have been merged away since.
  const latches = loop.header.preds.filter((pred) => loop.blocks.has(pred));

  /** As in `s = s + 1; if s == 60 then s = 0`: the branch itself either steps the variable or starts it again. */
  function wrapsAround(phi: Phi, latch: Block): boolean {
    const next = choices.find(({ results }) => results[0] === phiArg(phi, latch));
    const isStepOrStart = (arg: Operand): boolean => {
      const { operand, scale } = linearTermOf(edit, arg);
      return isDefinedOutside(edit, loop, arg) || (operand === phi.results[0] && scale === 1n);
    };
    return next?.args.every(isStepOrStart) ?? false;
  }

  function follows(operand: Operand, depth: number): boolean {
    const instr = edit.definitionOf(operand);
    if (!instr || !loop.blocks.has(instr.block)) return true;
    if (instr.op === "phi") {
      const counts = (latch: Block): boolean =>
        stepOf(edit, loop, instr, latch)?.kind === "const" || wrapsAround(instr, latch);
      return instr.block === loop.header && latches.every(counts);
    }
    const dividend = dividendOfExpanded(edit, instr);
    if (depth === 0 || !(dividend || PERIODIC.has(instr.op))) return false;
    return (dividend ? [dividend] : instr.args).every((arg) => follows(arg, depth - 1));
  }
  return (operand) => follows(operand, MAX_DEPTH);
}

/** As in `if a[j] < a[m] m = j`: the φ keeps a variable or sets it to a counter, and the test loads through that variable. */
function notesBestIndex(
  edit: Editor,
  { args }: Branch,
  choice: Phi,
  isCounter: (operand: Operand) => boolean,
): boolean {
  const [best, ...others] = new Set(choice.args.filter((arg) => !isCounter(arg)));
  const changing = choice.args.filter((arg) => arg !== best && edit.definitionOf(arg));
  if (!best || others.length > 0 || changing.length === 0 || edit.definitionOf(best)?.op !== "phi") return false;
  return args.some((arg) => {
    const load = edit.definitionOf(arg);
    return load?.op === "load" && linearAddressOf(edit, load.args[0]).index === best;
  });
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
