// How the guides of the machine passes quote code.

import { shortened } from "../../support/words.ts";
import type { MachineDraft } from "../ir.ts";
import { showMachineInstr } from "../print.ts";
import type { Target } from "../target.ts";

const LONGEST_QUOTE = 48;

export function quote(instr: MachineDraft, target: Target): string {
  return `\`${shortened(showMachineInstr(instr, target), LONGEST_QUOTE)}\``;
}
