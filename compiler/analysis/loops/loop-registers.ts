// An estimate of register pressure, for the passes that give a loop one more variable. Needs SSA form.
import type { Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import { guardOf, isCall } from "../../ir/effects.ts";
import { type Block, type Instr, instrsOfBlock } from "../../ir/ir.ts";
import { isValue, type Operand } from "../../ir/operand.ts";
import { bodyOf, isDefinedOutside } from "./loop-analysis.ts";
import { resultOf } from "./ssa-graph.ts";

/** What x86-64, which has the fewest, can keep in registers: with three left for temporaries, and across a call. */
export const LOOP_REGISTERS = 12;
export const SAVED_REGISTERS = 6;

/** Its variables and the invariants that it reads take one each. What only passes through it can wait in memory. */
export function spareRegistersIn(edit: Editor, loop: Loop<Block>): number {
  const operands = [...loop.blocks].flatMap(instrsOfBlock).flatMap(inRegisters);
  const invariants = operands.filter((arg) => isValue(arg) && isDefinedOutside(edit, loop, arg));
  const held = new Set([...loop.header.phis.map(resultOf), ...invariants]);
  return (bodyOf(loop).some(isCall) ? SAVED_REGISTERS : LOOP_REGISTERS) - held.size;
}

/** A guard only orders instructions, and a φ's arguments are not needed inside its block. */
function inRegisters(instr: Instr): readonly Operand[] {
  return instr.op === "phi" ? [] : instr.args.filter((arg) => arg !== guardOf(instr));
}
