// A sum that a loop adds to under a condition, as in `if a[i] > 0 count = count + 1`. If a select picks the new sum, the
// next trip waits for the addition and the select. If it picks the amount, the next trip waits for the addition alone.
import type { Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import type { Block, Branch } from "../../ir/ir.ts";
import { constant, type Operand } from "../../ir/operand.ts";

/** One way gives `sum + yes`, and the other `sum + no`. */
export interface RunningSum {
  readonly sum: Operand;
  readonly yes: Operand;
  readonly no: Operand;
}

const MAX_INPUTS = 32;

/** Null also if the test depends on the sum, since the addition would then have to wait for the select. */
export function runningSumOf(
  edit: Editor,
  loop: Loop<Block>,
  branch: Branch,
  ifYes: Operand,
  ifNo: Operand,
): RunningSum | null {
  const isInLoop = (operand: Operand): boolean => operand.kind === "value" && loop.blocks.has(edit.homeOf(operand));
  for (const [sum, yes] of termsOf(edit, ifYes)) {
    const no = termsOf(edit, ifNo).find(([other]) => other === sum)?.[1];
    if (!no || !isInLoop(sum)) continue;
    const inputs = new Set<Operand>(branch.args);
    for (const input of inputs) {
      if (input === sum || inputs.size > MAX_INPUTS) return null;
      if (isInLoop(input)) for (const arg of edit.definitionOf(input)?.args ?? []) inputs.add(arg);
    }
    return { sum, yes, no };
  }
  return null;
}

/** The ways to see an operand as a sum and an amount. */
function termsOf(edit: Editor, operand: Operand): [sum: Operand, amount: Operand][] {
  const instr = edit.definitionOf(operand);
  const whole: [Operand, Operand] = [operand, constant(0)];
  if (instr?.op !== "add") return [whole];
  const [x, y] = instr.args;
  return [whole, [x, y], [y, x]];
}
