// What it costs to run both arms of a branch that `select` removes.
import type { Editor } from "../../ir/editor.ts";
import type { BodyInstr } from "../../ir/ir.ts";
import { isDivision } from "../../ir/operators.ts";
import { sameValue } from "./arm-effects.ts";

/** In cycles, roughly. A branch that is mispredicted every other time costs as much. */
export const MAX_COST = 8;
const SIGNED_SHIFT_COST = 3;
const MAX_COMPARED_ARM = 16;
const DIVISION_COST = 8;
const COSTS: Partial<Record<BodyInstr["op"], number>> = {
  copy: 0,
  check: 0,
  checknull: 0,
  mul: 2,
  mulh: 3,
  load: 3,
  length: 3,
};

/**
 * What both arms compute had to be done anyway, and a load adds up its own address. The search for the former is
 * quadratic, so long arms go without.
 */
export function extraWorkOf(edit: Editor, yes: readonly BodyInstr[], no: readonly BodyInstr[]): BodyInstr[] {
  const isIn = (arm: readonly BodyInstr[], { results: [x] }: BodyInstr): boolean =>
    x !== undefined && arm.length <= MAX_COMPARED_ARM && arm.some(({ results: [y] }) => y && sameValue(edit, x, y));
  const own = [...yes.filter((instr) => !isIn(no, instr)), ...no.filter((instr) => !isIn(yes, instr))];
  const addresses = new Set(own.flatMap(({ op, args }) => (op === "load" ? [args[0]] : [])));
  return own.filter(({ op, results }) => op !== "add" || !addresses.has(results[0]));
}

export function cyclesOf({ op, args: [, by] }: BodyInstr): number {
  const isShift = op !== "check" && by?.kind === "const" && by.value > 0n && (by.value & (by.value - 1n)) === 0n;
  if (isShift && (op === "div" || op === "rem")) return SIGNED_SHIFT_COST;
  if (isShift) return 1;
  return isDivision(op) ? DIVISION_COST : (COSTS[op] ?? 1);
}
