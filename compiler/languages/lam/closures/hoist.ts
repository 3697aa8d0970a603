// Hoisting, the last step to IL2 (Myers, "Compiling with continuations", section 4). Needs closed functions, which
// mean the same wherever they stand. Ensures that none is inside another. The paper also hoists continuations; here
// they stay in their function, to become its blocks.
import { descend, expose, type Steps } from "../../../core/step.ts";
import { type CpsProgram, copyOf, type Lambda, type Slot, successorsOf } from "../cps/term.ts";
import type { Variable } from "../syntax/ast.ts";

export interface HoistEvent {
  readonly kind: "hoist";
  readonly lambdas: readonly Lambda[];
  /** The function that they were in, or null for the main program. */
  readonly from: Variable | null;
}

export function* hoist(term: CpsProgram): Steps<HoistEvent, CpsProgram> {
  function* visit(slot: Slot, from: Variable | null): Steps<HoistEvent, CpsProgram> {
    const command = copyOf(slot.command);
    if (command.kind !== "functions") {
      slot.command = command;
      for (const next of successorsOf(command)) yield* descend(visit(next, from));
      return;
    }
    const { lambdas } = command;
    for (const lambda of lambdas) term.functions.push(lambda);
    slot.command = command.body.command;
    yield { kind: "hoist", lambdas, from };
    for (const { body, name } of lambdas) yield* descend(visit(body, name));
    yield* descend(visit(slot, from));
  }
  yield expose(term);
  yield* descend(visit(term.main, null));
}
