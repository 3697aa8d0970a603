// Leaves SSA form (Briggs, Cooper, Harvey and Simpson, "Practical Improvements to the Construction and Destruction of
// Static Single Assignment Form"). Each φ becomes a copy on each edge into its block. Ensures phase "virtual".
// The paper saves an endangered value in a temporary; this splits the critical edge instead.
// Two things can go wrong once copies have been propagated, and `mistake` commits either on purpose:
// - lost-copy: a copy for a critical edge, put before the branch, also runs when the other way is taken;
// - swap: the φs of a block act at once, so done one by one, a copy may overwrite the source of the next.
import { expose, type Steps } from "../../core/step.ts";
import { isValue, type Operand, type Value } from "../../ir/operand.ts";
import { ANYWHERE, def, loadConstant, move, use } from "../../machine/build.ts";
import { type MachineEditor, needsOwnBlock } from "../../machine/editor.ts";
import type { MachineBlock, MachineDraft, MachineFunction } from "../../machine/ir.ts";
import { orderCopies } from "./parallel-copies.ts";

export const MISTAKES = ["lost-copy", "swap"] as const;

export interface PhiCopy {
  readonly to: Value;
  readonly from: Operand;
}

export type UnssaEvent =
  | { kind: "split-edge"; from: MachineBlock; to: MachineBlock; middle: MachineBlock }
  | { kind: "cycle"; value: Value; spare: Value }
  | { kind: "copy"; from: MachineBlock; to: MachineBlock; copies: readonly PhiCopy[]; values: Value[] }
  | { kind: "remove"; block: MachineBlock; values: Value[] };

export interface UnssaState {
  /** The copies of the edge in hand, as the φs list them. */
  parallel: readonly PhiCopy[];
}

export function* leaveSsa(edit: MachineEditor, mistake?: (typeof MISTAKES)[number]): Steps<UnssaEvent, UnssaState> {
  const { fn } = edit;
  const state: UnssaState = { parallel: [] };
  yield expose(state);
  const joins = fn.blocks.filter((block) => block.phis.length > 0);
  for (const to of mistake === "lost-copy" ? [] : joins) {
    for (const from of to.preds.filter((pred) => needsOwnBlock(pred, to))) {
      yield { kind: "split-edge", from, to, middle: edit.splitEdge(from, to) };
    }
  }

  for (const to of joins) {
    for (const [index, from] of to.preds.entries()) {
      const parallel = to.phis.map(({ result, args }) => ({ to: result, from: args[index] }));
      state.parallel = parallel.filter((copy) => copy.to !== copy.from);
      if (state.parallel.length === 0) continue;
      const copies = mistake === "swap" ? state.parallel : yield* inSafeOrder(fn, state.parallel);
      if (needsOwnBlock(from, to)) edit.insert(from, from.instrs.length - 1, copies.map(draftOf));
      else edit.insertOnEdge(from, to, copies.map(draftOf));
      yield { kind: "copy", from, to, copies, values: copies.map((copy) => copy.to) };
    }
    const values = to.phis.map(({ result }) => result);
    edit.setPhis(to, []);
    state.parallel = [];
    yield { kind: "remove", block: to, values };
  }
  edit.set({ phase: "virtual" });
}

function* inSafeOrder(fn: MachineFunction, parallel: readonly PhiCopy[]): Steps<UnssaEvent, UnssaState, PhiCopy[]> {
  const { copies, cycles } = orderCopies<Value, Operand, PhiCopy>(
    parallel,
    (operand) => (isValue(operand) ? operand.id : null),
    () => fn.names.temporary(),
  );
  for (const { copy, spare } of cycles) if (isValue(copy.from)) yield { kind: "cycle", value: copy.from, spare };
  return copies;
}

function draftOf({ to, from }: PhiCopy): MachineDraft {
  const result = def(to, ANYWHERE);
  return isValue(from) ? move(result, use(from, ANYWHERE)) : loadConstant(result, from);
}
