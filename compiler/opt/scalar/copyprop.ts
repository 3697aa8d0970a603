// Copy propagation on SSA form (Cooper and Torczon, "Engineering a Compiler"). A value never changes, so a copy equals
// its source wherever it is used, and no analysis is needed. Ensures that no copy is left, and no redundant φ.
import type { Inquiry } from "../../core/inquiry.ts";
import { expose, type Steps } from "../../core/step.ts";
import { replaceKeepingName } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import type { InstrOf, Phi } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { onlyArgument } from "../../ssa/maximal.ts";

export type CopyLike = Phi | InstrOf<"copy">;

export type CopyEvent = { kind: "copy" | "redundant-phi"; instr: CopyLike; source: Operand; survivor: Operand };

export type CopyRefusal = { kind: "chooses"; phi: Phi };

export function* propagateCopies(
  edit: Editor,
  inquiry: Inquiry<CopyRefusal> | null,
): Steps<CopyEvent, ReadonlySet<CopyLike>> {
  const worklist = new Set<CopyLike>();
  for (const block of edit.fn.blocks) for (const instr of block.body) if (instr.op === "copy") worklist.add(instr);
  yield* propagateFromPhis(edit, worklist);
  // A φ that is passed over may come up again, so only those left at the end are refused.
  if (inquiry)
    for (const phi of edit.fn.blocks.flatMap(({ phis }) => phis)) inquiry.declined(phi, { kind: "chooses", phi });
}

/** The copies that are on the worklist already go first. */
export function* propagateFromPhis(
  edit: Editor,
  worklist = new Set<CopyLike>(),
): Steps<CopyEvent, ReadonlySet<CopyLike>> {
  for (const block of edit.fn.blocks) for (const phi of block.phis) worklist.add(phi);
  yield expose(worklist);

  for (const instr of worklist) {
    worklist.delete(instr);
    const source = instr.op === "phi" ? onlyArgument(instr) : instr.args[0];
    if (!source) continue;
    if (instr.op === "phi") {
      for (const user of edit.usersOf(instr.results[0])) if (user.op === "phi" && user !== instr) worklist.add(user);
    }
    const survivor = replaceKeepingName(edit, instr, source);
    yield { kind: instr.op === "phi" ? "redundant-phi" : "copy", instr, source, survivor };
  }
}
