// Selection loads a constant afresh for each use. Those that have been hoisted to one pad need just one register.

import { entryFor } from "../../../core/maps.ts";
import { isValue, showOperand, type Value } from "../../../ir/operand.ts";
import type { MachineFunction, MachineInstr } from "../../../machine/ir.ts";
import type { Hoist, MachineLicmEvent } from "./machine-licm.ts";

/** The constant or symbol that a `const` loads, as a key. */
export function constantOf({ opcode, args: [arg] }: MachineInstr): string | null {
  return opcode === "const" && (arg.kind === "const" || arg.kind === "symbol") ? showOperand(arg) : null;
}

export function* shareConstants(fn: MachineFunction, hoists: readonly Hoist[]): Generator<MachineLicmEvent> {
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
    pad.instrs = pad.instrs.filter(({ opcode, operands }) => opcode !== "const" || !twins.has(operands[0].value));
  }
  if (twins.size === 0) return;
  rename(fn, twins);
  for (const hoist of hoists) hoist.values = hoist.values.map((value) => twins.get(value) ?? value);
  yield* events;
}

function rename(fn: MachineFunction, twins: ReadonlyMap<Value, Value>): void {
  const renamed = (value: Value): Value => twins.get(value) ?? value;
  for (const block of fn.blocks) {
    block.phis = block.phis.map((phi) =>
      phi.args.some((arg) => isValue(arg) && twins.has(arg))
        ? { ...phi, args: phi.args.map((arg) => (isValue(arg) ? renamed(arg) : arg)) }
        : phi,
    );
    block.instrs = block.instrs.map((instr) =>
      instr.operands.some(({ value }) => twins.has(value))
        ? { ...instr, operands: instr.operands.map((operand) => ({ ...operand, value: renamed(operand.value) })) }
        : instr,
    );
  }
}
