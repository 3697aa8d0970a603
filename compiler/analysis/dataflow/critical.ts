// Which instructions must run for their own sake. Everything else is only there to feed these.
import { hasEffect } from "../../ir/effects.ts";
import type { Instr, IrModule } from "../../ir/ir.ts";
import { LIBRARY } from "../../ir/library.ts";

export type IsCritical = (instr: Instr) => boolean;

/** Whatever has an effect, apart from calls of library functions that only compute a result. */
export function criticalIn({ externs }: IrModule): IsCritical {
  const harmless = new Set<string>();
  for (const { name, linkName } of externs) {
    const known = LIBRARY.get(linkName);
    if (known && !known.observable && known.writes.length === 0) harmless.add(name);
  }
  return (instr) =>
    instr.op === "call" && instr.args[0].kind === "symbol" ? !harmless.has(instr.args[0].name) : hasEffect(instr);
}
