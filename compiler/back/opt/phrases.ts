// How the guides of the machine passes quote code.
import { shortened } from "../../core/words.ts";
import type { MachineDraft } from "../../machine/ir.ts";
import { showMachineInstr } from "../../machine/print.ts";
import type { Target } from "../../machine/target/target.ts";

const LONGEST_QUOTE = 48;

export function quoteInstr(instr: MachineDraft, target: Target): string {
  return `\`${shortened(showMachineInstr(instr, target), LONGEST_QUOTE)}\``;
}
