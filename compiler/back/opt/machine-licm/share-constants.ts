// Selection loads a constant afresh for each use. Those that have been hoisted to one pad need just one register.
import { entryFor } from "../../../core/maps.ts";
import { showOperand, type Value } from "../../../ir/operand.ts";
import type { MachineEditor } from "../../../machine/editor.ts";
import type { MachineInstr } from "../../../machine/ir.ts";
import type { Hoist, MachineLicmEvent } from "./machine-licm.ts";

/** The constant or symbol that a `const` loads, as a key. */
export function constantOf({ opcode, args: [arg] }: MachineInstr): string | null {
  return opcode === "const" && (arg.kind === "const" || arg.kind === "symbol") ? showOperand(arg) : null;
}

export function* shareConstants(edit: MachineEditor, hoists: readonly Hoist[]): Generator<MachineLicmEvent> {
  const hoisted = new Set(hoists.map(({ instr }) => instr));
  const twins = new Map<Value, Value>();
  const events: MachineLicmEvent[] = [];
  for (const pad of new Set(hoists.map((hoist) => hoist.pad))) {
    const firsts = new Map<string, Value>();
    for (const instr of pad.instrs) {
      const key = hoisted.has(instr) ? constantOf(instr) : null;
      if (key === null) continue;
      const { value } = instr.operands[0];
      const twin = entryFor(firsts, key, () => value);
      if (twin === value) continue;
      twins.set(value, twin);
      events.push({ kind: "share", value, twin, pad });
    }
    const kept = pad.instrs.filter(({ opcode, operands }) => opcode !== "const" || !twins.has(operands[0].value));
    edit.setInstrs(pad, kept);
  }
  if (twins.size === 0) return;
  edit.replaceUses(twins);
  for (const hoist of hoists) hoist.values = hoist.values.map((value) => twins.get(value) ?? value);
  yield* events;
}
