// What several passes need in order to see through copies, and to delete an instruction without losing a good name.
import type { Editor } from "./editor.ts";
import { isCheck } from "./effects.ts";
import type { BodyInstr, Phi } from "./ir.ts";
import type { Operand, Value } from "./operand.ts";

/** Following every chain to its end could take quadratic time. Longer ones wait for `copyprop`. */
const LONGEST_CHAIN = 8;

/** The operand that this one is a copy of, or else itself. */
export function throughCopies(edit: Editor, operand: Operand, longest = LONGEST_CHAIN): Operand {
  let source = operand;
  for (let links = 0; links < longest; links++) {
    const definition = edit.definitionOf(source);
    if (definition?.op !== "copy") break;
    source = definition.args[0];
  }
  return source;
}

/** The same, however long the chain. */
export function throughAllCopies(edit: Editor, operand: Operand): Operand {
  return throughCopies(edit, operand, Number.POSITIVE_INFINITY);
}

/**
 * Deletes an instruction whose result always equals `source`, and returns what its users now read. That is `source`,
 * unless it is a temporary and the result is a variable of the program: then the variable's name survives.
 */
export function replaceKeepingName(edit: Editor, instr: Phi | BodyInstr, source: Operand): Operand {
  const [result] = instr.results;
  const definition = edit.definitionOf(source);
  if (definition && result?.type && source.kind === "value" && !source.type) {
    edit.remove(instr);
    edit.replaceUses(source, result);
    edit.setResult(definition, (definition.results as readonly Value[]).indexOf(source), result);
    return result;
  }
  if (result && isCheck(instr) && source.kind === "const") dropGuard(edit, result);
  edit.replace(instr, source);
  return source;
}

/** A constant guard constrains nothing, so the loads and lengths that would get one lose their guard instead. */
function dropGuard(edit: Editor, guard: Value): void {
  for (const user of edit.usersOf(guard)) {
    if ((user.op === "load" || user.op === "length") && user.args[1] === guard)
      edit.rewrite(user, { ...user, args: [user.args[0]] });
  }
}
