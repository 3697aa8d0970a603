import type { Guide } from "../../core/step.ts";
import { showOperand } from "../../ir/operand.ts";
import { showInstr } from "../../ir/print.ts";
import type { RowLengthEvent } from "./row-lengths.ts";

export const rowLengthsGuide: Guide<RowLengthEvent> = {
  title: "The lengths of rows",
  departures:
    "Qian, Hendren and Verbrugge follow rectangular arrays across methods. This follows one only within the function that makes it.",
  pseudocode: `
    for each length of a row of an array a
      if all rows of a were made with size n,
          and nothing may replace one
        use n instead                    @row-length`,
  words: {
    "row-length": ({ instr, size, whole }) =>
      `\`${showInstr(instr)}\` goes: all such rows of ${showOperand(whole)} were made with size ${showOperand(size)}, and nothing stores another there.`,
  },
  tally: { "row-length": "lengths of rows known" },
};
