// A store of a new record, as in `if d < dist[to[e]] dist[to[e]] = d`. Among n items in random order only about ln n
// beat all before them, so such a branch is predicted well. With a select every trip would store, and a later trip that
// comes back to the cell would have to wait for that.
import type { Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import { isPure } from "../../ir/effects.ts";
import type { Block, Branch, Instr, Store } from "../../ir/ir.ts";
import { type Operand, sameOperand } from "../../ir/operand.ts";
import type { ArmEffects } from "./arm-effects.ts";

const MAX_DEPTH = 4;

export function rareStoreOf(
  edit: Editor,
  loop: Loop<Block>,
  { test, args }: Branch,
  { oldValues }: ArmEffects,
): Store | null {
  if (test === "eq" || test === "ne") return null;
  for (const [store, old] of oldValues) {
    if (!args.some((arg) => sameOperand(arg, old))) continue;
    // An address that only follows the loop's variables is a new cell on each trip.
    const inputs = inputsOf(edit, loop, store.args[0]);
    if (inputs.length === 0 || inputs.some(({ op }) => op === "load")) return store;
  }
  return null;
}

/** The φs, loads and calls of the loop from which an operand is computed. */
function inputsOf(edit: Editor, loop: Loop<Block>, operand: Operand, depth = MAX_DEPTH): Instr[] {
  const instr = edit.definitionOf(operand);
  if (!instr || !loop.blocks.has(instr.block)) return [];
  return depth > 0 && isPure(instr) ? instr.args.flatMap((arg) => inputsOf(edit, loop, arg, depth - 1)) : [instr];
}
