// Which checks and stores may stay in the arms of a branch that `select` removes. Either both arms have the same ones
// in the same order, so that they run whichever way it goes; or one arm alone stores, to cells that were just read,
// so that the other way can store back what is there already.
import { isWriter } from "../../analysis/loops/loop-analysis.ts";
import type { Editor } from "../../ir/editor.ts";
import { isPure, isSafeLoad } from "../../ir/effects.ts";
import type { Block, BodyInstr, Instr, Store } from "../../ir/ir.ts";
import { type Operand, sameOperand } from "../../ir/operand.ts";

/** How far two computations are compared, and how far back a load is looked for. */
const MAX_DEPTH = 4;
const LOOK_BACK = 24;

export interface ArmEffects {
  /** For an instruction of the first arm, the one that does the same in the second. */
  readonly pairs: ReadonlyMap<BodyInstr, BodyInstr>;
  /** For a store of one arm alone, what its cell holds before. */
  readonly oldValues: ReadonlyMap<Store, Operand>;
}

/** `yes` and `no` are the instructions of the arms. If they cannot both run, returns an instruction that prevents it. */
export function armEffects(edit: Editor, head: Block, yes: BodyInstr[], no: BodyInstr[]): ArmEffects | BodyInstr {
  const [first, second] = [yes, no].map((arm) => arm.filter((instr) => !isPure(instr) && !isSafeLoad(instr)));
  const pairs = new Map<BodyInstr, BodyInstr>();
  const oldValues = new Map<Store, Operand>();
  if (first.length === second.length) {
    for (const [k, instr] of first.entries()) {
      if (!isSameEffect(edit, instr, second[k])) return instr;
      pairs.set(instr, second[k]);
    }
  } else if (first.length > 0 && second.length > 0) return first[0];
  else {
    for (const instr of [...first, ...second]) {
      if (instr.op !== "store") return instr;
      const old = oldValueOf(edit, head, instr);
      if (!old) return instr;
      oldValues.set(instr, old);
    }
  }
  return { pairs, oldValues };
}

function isSameEffect(edit: Editor, a: BodyInstr, b: BodyInstr): boolean {
  if (a.op === "check" || a.op === "checknull") return b.op === a.op && sameArguments(edit, a, b);
  return a.op === "store" && b.op === "store" && a.alias === b.alias && sameValue(edit, a.args[0], b.args[0]);
}

/** The cells of arrays can always be written, which is not so of every address. */
function oldValueOf(edit: Editor, head: Block, store: Store): Operand | null {
  if (store.alias === "any" || store.alias === "global") return null;
  for (const instr of head.body.slice(-LOOK_BACK).reverse()) {
    if (isWriter(instr)) break;
    const isSameCell =
      instr.op === "load" && instr.alias === store.alias && sameValue(edit, instr.args[0], store.args[0]);
    if (isSameCell) return instr.results[0];
  }
  return null;
}

export function sameValue(edit: Editor, x: Operand, y: Operand, depth: number = MAX_DEPTH): boolean {
  if (sameOperand(x, y)) return true;
  const [a, b] = [edit.definitionOf(x), edit.definitionOf(y)];
  return depth > 0 && a !== null && a.op === b?.op && isPure(a) && sameArguments(edit, a, b, depth - 1);
}

export function sameArguments(edit: Editor, a: Instr, b: Instr, depth: number = MAX_DEPTH): boolean {
  return a.args.length === b.args.length && a.args.every((arg, k) => sameValue(edit, arg, b.args[k], depth));
}
