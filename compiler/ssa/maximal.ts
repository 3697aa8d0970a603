// SSA without frontiers (Aycock and Horspool, "Simple Generation of Static Single-Assignment Form"): a φ for every
// variable at every join and, after renaming, removal of the redundant ones, x = φ(y, …, y) and x = φ(x, y). Needs only
// the CFG. On a reducible graph the result is minimal SSA.
import { expose, type Steps } from "../core/step.ts";
import type { Editor } from "../ir/editor.ts";
import type { Block, Phi } from "../ir/ir.ts";
import { type Operand, sameOperand, UNDEFINED } from "../ir/operand.ts";
import type { Definitions } from "./variables.ts";

export type MaximalEvent = { kind: "phi"; join: Block; phi: Phi };
export type RedundantPhiEvent = { kind: "redundant-phi"; phi: Phi; only: Operand } | { kind: "needed-phi"; phi: Phi };

export function* placeAllPhis(edit: Editor, definitions: Definitions): Steps<MaximalEvent> {
  for (const join of edit.fn.blocks.filter((block) => block.preds.length > 1)) {
    for (const [variable, { span }] of definitions) {
      yield { kind: "phi", join, phi: edit.addPhi(join, variable, () => variable, span) };
    }
  }
}

export function* removeRedundantPhis(edit: Editor): Steps<RedundantPhiEvent, ReadonlySet<Phi>> {
  const worklist = new Set(edit.dominators.order.flatMap((block) => block.phis));
  yield expose(worklist);
  for (const phi of worklist) {
    worklist.delete(phi);
    const only = onlyArgument(phi);
    if (!only) {
      yield { kind: "needed-phi", phi };
      continue;
    }
    for (const user of edit.usersOf(phi.results[0])) if (user.op === "phi" && user !== phi) worklist.add(user);
    edit.replace(phi, only);
    yield { kind: "redundant-phi", phi, only };
  }
}

/** What a φ always gives, if apart from its own result it receives just one thing. */
export function onlyArgument(phi: Phi): Operand | null {
  const [first = UNDEFINED, ...others] = phi.args.filter((arg) => arg !== phi.results[0]);
  return others.every((arg) => sameOperand(arg, first)) ? first : null;
}
