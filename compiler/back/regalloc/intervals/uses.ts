// What each operand adds to its value's list of uses: where, whether it needs a register, and what it is a copy of.
import { isValue } from "../../../ir/operand.ts";
import {
  holdsEarly,
  holdsLate,
  type MachineBlock,
  type MachineInstr,
  type MachinePhi,
  type Register,
} from "../../../machine/ir.ts";
import type { Lifetime, Partner } from "./interval.ts";
import type { AllocationProblem } from "./problem.ts";
import { addFirst } from "./ranges.ts";

/** Returns the position at which the value's range starts. */
export function recordDef(problem: AllocationProblem, instr: MachineInstr, index: number): number {
  const position = problem.numbering.positions[instr.id];
  const operand = instr.operands[index];
  const need = problem.needs[instr.id][index];
  const life = problem.lifetimeOf(operand.value);
  const after = position + 2;
  if (need.kind === "fixed") {
    addCopy(life, after, true, problem.numbering.frequencyAt(position), need.register);
    return after;
  }
  const from = holdsEarly(operand) ? position : position + 1;
  const { constraint } = operand;
  const source = constraint.kind === "tied" ? sourceOf(problem, instr, constraint.use) : null;
  life.uses.push({
    from,
    to: after,
    needsRegister: need.kind === "register",
    defines: true,
    weight: problem.numbering.frequencyAt(position),
    partner: instr.opcode === "move" ? partnerOf(problem, instr, 1, position) : source,
    afterLoop: false,
  });
  const loaded = instr.opcode === "const" ? instr.args[0] : null;
  if (loaded?.kind === "const" || loaded?.kind === "symbol") life.constant = loaded;
  return from;
}

/** Returns the position up to which the use keeps its value live. */
export function recordUse(problem: AllocationProblem, instr: MachineInstr, index: number): number {
  const position = problem.numbering.positions[instr.id];
  const weight = problem.numbering.frequencyAt(position);
  const operand = instr.operands[index];
  const need = problem.needs[instr.id][index];
  const life = problem.lifetimeOf(operand.value);
  let to = position;
  if (need.kind === "fixed") addCopy(life, position - 1, false, weight, need.register);
  else if (need.kind === "overwritten") {
    addCopy(life, position - 1, false, weight, partnerOf(problem, instr, need.def, position));
  } else {
    to += holdsLate(operand) ? 2 : 1;
    const partner = instr.opcode === "move" ? partnerOf(problem, instr, 0, position + 1) : null;
    const needsRegister = need.kind === "register";
    life.uses.push({ from: position, to, needsRegister, defines: false, weight, partner, afterLoop: false });
  }
  return to;
}

export function recordPhi(problem: AllocationProblem, block: MachineBlock, phi: MachinePhi): void {
  const { numbering } = problem;
  const life = problem.lifetimeOf(phi.result);
  const label = numbering.start(block);
  for (const [index, arg] of phi.args.entries()) {
    const pred = block.preds[index];
    const partner = isValue(arg) ? { life: problem.lifetimeOf(arg), position: numbering.end(pred) - 1 } : null;
    addCopy(life, label, true, numbering.edgeFrequency(pred, block), partner);
  }
}

export function recordPhiInputs(problem: AllocationProblem, block: MachineBlock): void {
  const { numbering } = problem;
  for (const succ of block.succs) {
    const index = succ.preds.indexOf(block);
    for (const { result, args } of succ.phis) {
      const arg = args[index];
      if (!isValue(arg)) continue;
      const partner = { life: problem.lifetimeOf(result), position: numbering.start(succ) };
      const to = numbering.end(block);
      const weight = numbering.edgeFrequency(block, succ);
      const afterLoop = numbering.leavesLoop(block, succ);
      const use = { from: to - 1, to, needsRegister: false, defines: false, weight, partner, afterLoop };
      problem.lifetimeOf(arg).uses.push(use);
    }
  }
}

/** Adds to the fixed intervals, and returns their registers. */
export function reserveRegisters({ numbering, needs, reserved }: AllocationProblem, instr: MachineInstr): Register[] {
  const position = numbering.positions[instr.id];
  const registers = [...instr.clobbers];
  for (const register of registers) addFirst(reserved[register], position + 1, position + 2);
  for (let index = 0; index < instr.operands.length; index++) {
    const need = needs[instr.id][index];
    if (need.kind !== "fixed") continue;
    const operand = instr.operands[index];
    addFirst(
      reserved[need.register],
      position + (holdsEarly(operand) ? 0 : 1),
      position + (holdsLate(operand) ? 2 : 1),
    );
    if (!registers.includes(need.register)) registers.push(need.register);
  }
  return registers;
}

function addCopy(life: Lifetime, from: number, defines: boolean, weight: number, partner: Partner | null): void {
  life.uses.push({ from, to: from + 1, needsRegister: false, defines, weight, partner, afterLoop: false });
}

function partnerOf(problem: AllocationProblem, instr: MachineInstr, index: number, position: number): Partner {
  const need = problem.needs[instr.id][index];
  return need.kind === "fixed" ? need.register : { life: problem.lifetimeOf(instr.operands[index].value), position };
}

/** What a tied def is copied from. A value that has only just been made in a fixed register is still there. */
function sourceOf(problem: AllocationProblem, instr: MachineInstr, index: number): Partner {
  const position = problem.numbering.positions[instr.id];
  return (
    problem.fixedDefBefore(position, instr.operands[index].value) ?? partnerOf(problem, instr, index, position - 1)
  );
}
