// Converts each operand whose type is not the one that its instruction needs.
import { entryFor } from "../../../core/maps.ts";
import type { Editor } from "../../../ir/editor.ts";
import { type Instr, instrsOf } from "../../../ir/ir.ts";
import { FREE_CELLS, isCharacter, TO_CHARACTER } from "../../../ir/library.ts";
import { constant, type Operand, symbol, type Value } from "../../../ir/operand.ts";
import { BOOL, CHAR, INT, showType, type Type } from "../../../ir/source-type.ts";
import { allocatorOf } from "../translate/names.ts";
import { BOOL_TO_INT, helperName } from "./helpers.ts";
import type { ValueTypes } from "./types.ts";

/** Afterwards, a copy is `char2int`. */
export function convertOperands(edit: Editor, types: ValueTypes): void {
  const dangling = new Map<string, Value>();
  function call(anchor: Instr, callee: string, arg: Operand, type: Type): Value {
    return edit.insertBefore(anchor, { op: "call", results: [types.temporary(type)], args: [symbol(callee), arg] })
      .results[0];
  }

  /**
   * For a pointer that was never set. A pass may have moved a `ptradd` of it to where it runs, and Bril has no
   * null, so it points into a block that is freed at once.
   */
  function danglingPointer(type: Type): Value {
    return entryFor(dangling, showType(type), () => {
      const [entry] = edit.fn.blocks;
      const anchor = entry.body[0] ?? entry.terminator;
      const pointer = call(anchor, allocatorOf(type).name, constant(1), type);
      edit.insertBefore(anchor, { op: "call", results: [], args: [symbol(FREE_CELLS.name), pointer] });
      return pointer;
    });
  }

  function converted(anchor: Instr, operand: Operand, wanted: Type): Operand {
    const type = types.of(operand);
    if (type && showType(type) === showType(wanted)) return operand;
    if (wanted.kind === "pointer") return danglingPointer(wanted);
    if (operand.kind === "const" && (wanted !== CHAR || isCharacter(operand.value))) return operand;
    if (type?.kind === "pointer") return constant(0);
    let number = operand;
    if (type === BOOL) number = call(anchor, helperName(BOOL_TO_INT), operand, INT);
    if (type === CHAR)
      [number] = edit.insertBefore(anchor, { op: "copy", results: [types.temporary(INT)], args: [operand] }).results;
    if (wanted === BOOL) return types.compute(anchor, "gt", number, constant(0));
    return wanted === CHAR ? call(anchor, TO_CHARACTER.name, number, CHAR) : number;
  }

  for (const instr of instrsOf(edit.fn)) {
    for (const [k, wanted] of types.wantedBy(instr).entries()) {
      const operand: Operand | undefined = instr.args[k];
      const anchor = instr.op === "phi" ? instr.from[k].terminator : instr;
      const fitting = wanted && operand && converted(anchor, operand, wanted);
      if (fitting && fitting !== operand) edit.setArg(instr, k, fitting);
    }
  }
}
