// BuildIntervals, from Wimmer and Franz, "Linear Scan Register Allocation on SSA Form".
// The paper finds liveness in the same sweep, which needs a reducible graph; here it is known beforehand.
// Gives each value its ranges and uses, and each register the ranges in which instructions reserve it.

import { drain, expose, type Steps } from "../../../core/step.ts";
import { isValue, type Value } from "../../../ir/operand.ts";
import type { LiveRange } from "../../../machine/allocation.ts";
import { type LiveSets, liveSetsOf } from "../../../machine/analysis/liveness.ts";
import type { MachineBlock, MachineFunction, MachineInstr, MachinePhi, Register } from "../../../machine/ir.ts";
import { holdsEarly, holdsLate } from "../../../machine/ir.ts";
import type { Target } from "../../../machine/target/target.ts";
import { Interval, Lifetime, type Partner } from "./interval.ts";
import { type Need, needsOf } from "./needs.ts";
import { Numbering } from "./numbering.ts";

/** A function as allocators see it. They answer by splitting its intervals and giving each a place. */
export class AllocationProblem {
  readonly numbering: Numbering;
  readonly live: LiveSets;
  /** In the order in which the sweep meets them. */
  readonly lifetimes: Lifetime[] = [];
  /** By register: the fixed intervals. */
  readonly reserved: LiveRange[][];
  /** By instruction id. */
  readonly needs: Need[][];
  private readonly byValue: (Lifetime | undefined)[];

  constructor(
    readonly fn: MachineFunction,
    readonly target: Target,
    readonly pool: readonly Register[],
  ) {
    this.numbering = new Numbering(fn);
    this.live = liveSetsOf(fn);
    this.reserved = target.registerNames.map(() => []);
    this.byValue = new Array(fn.names.valueCount).fill(undefined);
    this.needs = new Array(fn.names.instrCount).fill([]);
    for (const { instrs } of fn.blocks) for (const instr of instrs) this.needs[instr.id] = needsOf(instr, pool, target);
  }

  lifeOf(value: Value): Lifetime {
    let life = this.byValue[value.id];
    if (!life) {
      life = new Lifetime(value);
      this.byValue[value.id] = life;
      this.lifetimes.push(life);
    }
    return life;
  }

  /** The fixed register in which the instruction before `gap` defines this value, if it does. */
  fixedDefBefore(gap: number, defined: Value): Register | null {
    const previous = this.numbering.instrAt(gap - 2);
    const index = previous?.operands.findIndex(({ role, value }) => role === "def" && value === defined) ?? -1;
    const need = previous && index >= 0 ? this.needs[previous.id][index] : null;
    return need?.kind === "fixed" ? need.register : null;
  }

  /** All the intervals, by their start. */
  intervals(): Interval[] {
    return this.lifetimes.flatMap((life) => life.parts).sort(byStart);
  }
}

export function byStart(a: Interval, b: Interval): number {
  return a.from - b.from || a.value.id - b.value.id;
}

export type LifetimeEvent =
  | { kind: "live-out"; block: MachineBlock; values: Value[] }
  | { kind: "last-use"; value: Value; instr: MachineInstr; block: MachineBlock }
  | { kind: "define"; value: Value; instr: MachineInstr | MachinePhi; dead: boolean }
  | { kind: "reserve"; instr: MachineInstr; registers: Register[] };

export interface Sweep {
  readonly problem: AllocationProblem;
  /** The values that are live where the sweep stands, each with the position at which its range ends. */
  readonly open: Map<Lifetime, number>;
}

/** The sweep runs backwards, so its lists descend until it is done. */
export function* buildLifetimes(problem: AllocationProblem): Steps<LifetimeEvent, Sweep> {
  const { numbering, live } = problem;
  const sweep: Sweep = { problem, open: new Map() };
  yield expose(sweep);
  for (const block of numbering.blocks.toReversed()) {
    for (const value of live.liveOut[block.id]) sweep.open.set(problem.lifeOf(value), numbering.end(block));
    passArguments(problem, block);
    yield { kind: "live-out", block, values: live.liveOut[block.id] };
    for (const instr of block.instrs.toReversed()) {
      const { operands } = instr;
      for (let index = 0; index < operands.length; index++) {
        const { role, value } = operands[index];
        if (role === "def") yield { kind: "define", value, instr, dead: define(sweep, instr, index) };
      }
      const registers = reserve(problem, instr);
      if (registers.length > 0) yield { kind: "reserve", instr, registers };
      for (let index = 0; index < operands.length; index++) {
        const { role, value } = operands[index];
        if (role === "use" && read(sweep, instr, index)) yield { kind: "last-use", value, instr, block };
      }
    }
    for (const phi of block.phis) {
      yield { kind: "define", value: phi.result, instr: phi, dead: definePhi(sweep, block, phi) };
    }
    for (const [life, end] of sweep.open) prepend(life.ranges, numbering.start(block), end);
    sweep.open.clear();
  }
  for (const ranges of problem.reserved) ranges.reverse();
  for (const life of problem.lifetimes) finish(life);
}

export function problemOf(fn: MachineFunction, target: Target, pool: readonly Register[]): AllocationProblem {
  const problem = new AllocationProblem(fn, target, pool);
  drain(buildLifetimes(problem));
  return problem;
}

function prepend(descending: LiveRange[], from: number, to: number): void {
  if (from >= to) return;
  const next = descending.at(-1);
  if (!next || next.from > to) descending.push({ from, to });
  else descending[descending.length - 1] = { from: Math.min(from, next.from), to: Math.max(to, next.to) };
}

/** Closes the value's range, and answers whether nothing reads it. */
function close({ open }: Sweep, life: Lifetime, from: number, definedBy: number): boolean {
  prepend(life.ranges, from, open.get(life) ?? definedBy);
  life.definitions++;
  life.definedBy = definedBy;
  return !open.delete(life);
}

function define(sweep: Sweep, instr: MachineInstr, index: number): boolean {
  const { problem } = sweep;
  const position = problem.numbering.positions[instr.id];
  const operand = instr.operands[index];
  const need = problem.needs[instr.id][index];
  const life = problem.lifeOf(operand.value);
  const after = position + 2;
  if (need.kind === "fixed") {
    addCopy(life, after, true, problem.numbering.frequencyAt(position), need.register);
    return close(sweep, life, after, after);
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
  });
  const loaded = instr.opcode === "const" ? instr.args[0] : null;
  if (loaded?.kind === "const" || loaded?.kind === "symbol") life.constant = loaded;
  return close(sweep, life, from, after);
}

function definePhi(sweep: Sweep, block: MachineBlock, phi: MachinePhi): boolean {
  const { problem } = sweep;
  const { numbering } = problem;
  const life = problem.lifeOf(phi.result);
  const label = numbering.start(block);
  for (const [index, arg] of phi.args.entries()) {
    const pred = block.preds[index];
    const partner = isValue(arg) ? { life: problem.lifeOf(arg), position: numbering.end(pred) - 1 } : null;
    addCopy(life, label, true, numbering.edgeFrequency(pred, block), partner);
  }
  return close(sweep, life, label, label + 2);
}

/** Answers whether this is the value's last use in its range. */
function read({ problem, open }: Sweep, instr: MachineInstr, index: number): boolean {
  const position = problem.numbering.positions[instr.id];
  const weight = problem.numbering.frequencyAt(position);
  const operand = instr.operands[index];
  const need = problem.needs[instr.id][index];
  const life = problem.lifeOf(operand.value);
  let to = position;
  if (need.kind === "fixed") addCopy(life, position - 1, false, weight, need.register);
  else if (need.kind === "overwritten") {
    addCopy(life, position - 1, false, weight, partnerOf(problem, instr, need.def, position));
  } else {
    to += holdsLate(operand) ? 2 : 1;
    const partner = instr.opcode === "move" ? partnerOf(problem, instr, 0, position + 1) : null;
    life.uses.push({ from: position, to, needsRegister: need.kind === "register", defines: false, weight, partner });
  }
  const end = open.get(life);
  if (end === undefined || end < to) open.set(life, to);
  return end === undefined;
}

function passArguments(problem: AllocationProblem, block: MachineBlock): void {
  const { numbering } = problem;
  for (const succ of block.succs) {
    const index = succ.preds.indexOf(block);
    for (const { result, args } of succ.phis) {
      const arg = args[index];
      if (!isValue(arg)) continue;
      const partner = { life: problem.lifeOf(result), position: numbering.start(succ) };
      const to = numbering.end(block);
      const weight = numbering.edgeFrequency(block, succ);
      const use = { from: to - 1, to, needsRegister: false, defines: false, weight, partner };
      problem.lifeOf(arg).uses.push(numbering.leavesLoop(block, succ) ? { ...use, afterLoop: true } : use);
    }
  }
}

function addCopy(life: Lifetime, from: number, defines: boolean, weight: number, partner: Partner | null): void {
  life.uses.push({ from, to: from + 1, needsRegister: false, defines, weight, partner });
}

function partnerOf(problem: AllocationProblem, instr: MachineInstr, index: number, position: number): Partner {
  const need = problem.needs[instr.id][index];
  return need.kind === "fixed" ? need.register : { life: problem.lifeOf(instr.operands[index].value), position };
}

/** What a tied def is copied from. A value that has only just been made in a fixed register is still there. */
function sourceOf(problem: AllocationProblem, instr: MachineInstr, index: number): Partner {
  const position = problem.numbering.positions[instr.id];
  return (
    problem.fixedDefBefore(position, instr.operands[index].value) ?? partnerOf(problem, instr, index, position - 1)
  );
}

function reserve({ numbering, needs, reserved }: AllocationProblem, instr: MachineInstr): Register[] {
  const position = numbering.positions[instr.id];
  const registers = [...instr.clobbers];
  for (const register of registers) prepend(reserved[register], position + 1, position + 2);
  for (let index = 0; index < instr.operands.length; index++) {
    const need = needs[instr.id][index];
    if (need.kind !== "fixed") continue;
    const operand = instr.operands[index];
    prepend(reserved[need.register], position + (holdsEarly(operand) ? 0 : 1), position + (holdsLate(operand) ? 2 : 1));
    if (!registers.includes(need.register)) registers.push(need.register);
  }
  return registers;
}

function finish(life: Lifetime): void {
  const { ranges } = life;
  ranges.reverse();
  life.uses.reverse().sort((a, b) => a.from - b.from);
  if (life.definitions > 1) life.constant = null;
  // A value that goes straight from one fixed register to another has no interval at all.
  if (ranges.length > 0) life.parts = [new Interval(life, ranges[0].from, ranges[ranges.length - 1].to)];
}
