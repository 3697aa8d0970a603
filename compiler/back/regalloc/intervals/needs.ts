// What an instruction's operands ask of an allocator. Fixed and tied operands become copies, made just before or
// after the instruction, so that all an allocator decides is where each value lives. Good hints make the copies vanish.
import { present } from "../../../core/invariant.ts";
import type { MachineInstr, Register } from "../../../machine/ir.ts";
import { acceptsSlots, holdsEarly, holdsLate } from "../../../machine/ir.ts";
import type { Target } from "../../../machine/target/target.ts";

export type Need =
  // The operand is wherever its value lives; for `register`, that may not be a slot.
  | { readonly kind: "register" | "any" }
  // The value is copied to this register before the instruction, or from it afterwards.
  | { readonly kind: "fixed"; readonly register: Register }
  // The value is copied into the register of the def at this index, which overwrites it.
  | { readonly kind: "overwritten"; readonly def: number };

const REGISTER: Need = { kind: "register" };
const ANY: Need = { kind: "any" };

/** The registers to choose from, for the setting `registers`. */
export function poolOf(target: Target, registers: string): readonly Register[] {
  return registers === "all" ? target.allocatable : target.allocatable.slice(0, Number(registers));
}

/** One need for each operand. Where the pool is too small for an instruction, some operands borrow other registers. */
export function needsOf(instr: MachineInstr, pool: readonly Register[], target: Target): Need[] {
  const needs = instr.operands.map((_, index) => declaredNeed(instr, index));
  while (isCrowded(instr, needs, pool)) borrowRegister(instr, needs, target);
  return needs;
}

function declaredNeed(instr: MachineInstr, index: number): Need {
  const operand = instr.operands[index];
  const { constraint } = operand;
  if (constraint.kind === "fixed") return constraint;
  const def = operand.role === "use" ? overwriterOf(instr, index) : -1;
  if (def >= 0) return { kind: "overwritten", def };
  return constraint.kind === "any" || (constraint.kind === "register" && acceptsSlots(instr)) ? ANY : REGISTER;
}

/** The def that is tied to this use or, as in `x + x`, to another use of the same value. */
function overwriterOf({ operands }: MachineInstr, use: number): number {
  let sharing = -1;
  for (let index = 0; index < operands.length; index++) {
    const { constraint, timing } = operands[index];
    if (constraint.kind !== "tied") continue;
    if (constraint.use === use) return index;
    const sameValue = operands[constraint.use].value === operands[use].value;
    if (sameValue && timing === "late" && operands[use].timing === "early") sharing = index;
  }
  return sharing;
}

function isTaken(register: Register, instr: MachineInstr, needs: Need[], early: boolean, late: boolean): boolean {
  if (late && instr.clobbers.includes(register)) return true;
  return needs.some((need, index) => {
    if (need.kind !== "fixed" || need.register !== register) return false;
    return (early && holdsEarly(instr.operands[index])) || (late && holdsLate(instr.operands[index]));
  });
}

/** Some operand might find no register in the pool, if all its rivals chose first. */
function isCrowded(instr: MachineInstr, needs: Need[], pool: readonly Register[]): boolean {
  if (needs.length + instr.clobbers.length <= pool.length) return false;
  const choosers = instr.operands.filter((_, index) => needs[index].kind === "register");
  return choosers.some((operand) => {
    const [early, late] = [holdsEarly(operand), holdsLate(operand)];
    const rivals = choosers.filter((other) => (early && holdsEarly(other)) || (late && holdsLate(other)));
    const free = pool.filter((register) => !isTaken(register, instr, needs, early, late));
    return new Set(rivals.map(({ value }) => value)).size > free.length;
  });
}

/** Fixes the operand that is hardest to please to the last register that it can have. */
function borrowRegister(instr: MachineInstr, needs: Need[], target: Target): void {
  const choosers = instr.operands.filter((_, index) => needs[index].kind === "register");
  const operand = choosers.find((one) => holdsEarly(one) && holdsLate(one)) ?? choosers.find(holdsLate) ?? choosers[0];
  const index = instr.operands.findIndex((one, at) => one === operand && needs[at].kind === "register");
  const register = target.allocatable.findLast(
    (one) => !isTaken(one, instr, needs, holdsEarly(operand), holdsLate(operand)),
  );
  needs[index] = {
    kind: "fixed",
    register: present(register, `register for ${operand.value.name} in ${instr.opcode}`),
  };
  for (const [at, need] of needs.entries()) {
    if (need.kind === "overwritten" && need.def === index) needs[at] = needs[index];
  }
}
