// The length of a row of a rectangular array is the size that the rows were made with. It then needs no load, is the
// same for all rows, and can be compared with the bounds of loops. Needs SSA form.
import type { Aliases } from "../../analysis/alias/alias.ts";
import { RectangularArrays } from "../../analysis/alias/rectangular.ts";
import type { Steps } from "../../core/step.ts";
import { guardOf } from "../../ir/effects.ts";
import type { BodyInstr } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";

export type RowLengthEvent = { kind: "row-length"; instr: BodyInstr; size: Operand; whole: Operand };

export function* replaceRowLengths(aliases: Aliases): Steps<RowLengthEvent> {
  const { edit } = aliases;
  const arrays = new RectangularArrays(aliases);
  // A length with a guard is all that keeps a cell's load below the null check.
  const lengths = edit.fn.blocks.flatMap(({ body }) =>
    body.filter((instr) => instr.op === "length" && !guardOf(instr)),
  );
  for (const instr of lengths) {
    const found = arrays.sizeOfRow(instr.args[0] as Operand);
    if (!found) continue;
    edit.replace(instr, found.size);
    yield { kind: "row-length", instr, ...found };
  }
}
