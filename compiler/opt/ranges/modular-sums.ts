// In `(x + y) % m`, where x and y come from memory or from earlier trips, no range is known. But programs that count
// modulo m keep both below m, and then one subtraction does for the division. In `i = (i + 1) % m` even that is seldom
// needed. So the cheap way is tried first, and the division stays on a path of its own. Needs and keeps SSA form.
import { callsIn } from "../../analysis/calls/call-graph.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import type { Steps } from "../../core/step.ts";
import type { Editor } from "../../ir/editor.ts";
import { calleeName, guardOf, isDivisionInstr, isRemainder } from "../../ir/effects.ts";
import type { Block, Division, Instr } from "../../ir/ir.ts";
import { constant, isConstant, type Operand, sameOperand } from "../../ir/operand.ts";
import { isPowerOfTwo } from "../../ir/operators.ts";
import { sameValue } from "../control/arm-effects.ts";
import type { RangeRefusal } from "./refusals.ts";

export type ModularSumEvent = { kind: "modular-sum" | "ring-index"; instr: Division; slow: Block };

/** Below this, a sum is more likely of digits or of anything at all. */
const MIN_MODULUS = 1000n;
/** Above this, a negative sum less the modulus could wrap to a number below the modulus. */
const MAX_MODULUS = 2n ** 62n;
/** A smaller ring wraps so often that the branch would cost as much as a division by a constant. */
const MIN_RING = 16n;

export function* putOffDivisions(edit: Editor, inquiry: Inquiry<RangeRefusal> | null): Steps<ModularSumEvent> {
  const { fn } = edit;
  const isRepeated = ({ block }: Division): boolean =>
    edit.loops.loopOf(block) !== null || callsIn(fn).some((call) => calleeName(call) === fn.name);
  const remainders = fn.blocks.flatMap(({ body }) => body.filter(isDivisionInstr).filter(isRemainder));
  const found = remainders.flatMap((instr) => {
    const kind = kindOf(edit, instr);
    return kind && isRepeated(instr) ? { kind, instr } : [];
  });
  for (const { kind, instr } of found) {
    inquiry?.acts(instr);
    const guess = kind === "ring-index" ? instr.args[0] : subtractOnce(edit, instr);
    yield { kind, instr, slow: divideUnlessBelow(edit, instr, guess) };
  }
}

function kindOf(edit: Editor, instr: Division): ModularSumEvent["kind"] | null {
  const [sum, modulus] = instr.args;
  const addition = edit.definitionOf(sum);
  const size = modulus.kind === "const" ? modulus.value : null;
  if (addition?.op !== "add" || (size !== null && (size < MIN_RING || isPowerOfTwo(size)))) return null;
  const [x, y] = addition.args;
  if (isConstant(y, 1n)) return goesBackTo(edit, instr, edit.definitionOf(x)) ? "ring-index" : null;
  if (size === null || size < MIN_MODULUS || size > MAX_MODULUS) return null;
  const mayBeResidue = (operand: Operand): boolean => {
    const term = edit.definitionOf(operand);
    if (term && isDivisionInstr(term)) return isRemainder(term) && sameOperand(term.args[1], modulus);
    return term?.op === "load" || term?.op === "phi" || term?.op === "call";
  };
  // As in `(x - y + m) % m`.
  const difference = sameOperand(y, modulus) ? edit.definitionOf(x) : null;
  return (difference?.op === "sub" ? difference : addition).args.every(mayBeResidue) ? "modular-sum" : null;
}

/** Whether the result is the next value of the variable or the word that `source` reads. */
function goesBackTo(edit: Editor, { results: [result] }: Division, source: Instr | null): boolean {
  return edit.usersOf(result).some((user) => {
    if (source?.op === "load") return user.op === "store" && sameValue(edit, user.args[0], source.args[0]);
    return source?.op === "phi" && (user === source || (user.op === "phi" && source.args.includes(user.results[0])));
  });
}

function subtractOnce(edit: Editor, instr: Division): Operand {
  const [sum, modulus] = instr.args;
  const guess = edit.fn.names.like(instr.results[0]);
  const [isBelow, less] = [edit.compute(instr, "ult", sum, modulus), edit.compute(instr, "sub", sum, modulus)];
  edit.insertBefore(instr, { op: "select", results: [guess], args: [isBelow, sum, less] });
  return guess;
}

/** The guess is the result if it is from 0 up to the modulus. Returns the block that still divides. */
function divideUnlessBelow(edit: Editor, instr: Division, guess: Operand): Block {
  const { names } = edit.fn;
  const { block, span } = instr;
  const [result] = instr.results;
  const limit = unsignedLimitOf(edit, instr);
  const slow = edit.splitBlock(instr, names.label("divide"));
  const rest = edit.splitBlock(slow.body[1] ?? slow.terminator, names.label("reduced"));
  const divided = names.like(result);
  edit.branch(block, "ult", [guess, limit], rest, slow, span);
  edit.setResult(instr, 0, divided);
  edit.addPhi(rest, result, (pred) => (pred === slow ? divided : guess), span);
  return slow;
}

/** The modulus, or 0 if that is negative, since an unsigned test would take it for huge. */
function unsignedLimitOf(edit: Editor, instr: Division): Operand {
  const [, modulus] = instr.args;
  if (instr.op === "urem" || guardOf(instr) || modulus.kind === "const") return modulus;
  const [isPositive, limit] = [edit.compute(instr, "gt", modulus, constant(0)), edit.fn.names.temporary()];
  edit.insertBefore(instr, { op: "select", results: [limit], args: [isPositive, modulus, constant(0)] });
  return limit;
}
