// BUILDINTERVALS (Wimmer and Franz, "Linear Scan Register Allocation on SSA Form", figure 4). One sweep, from the last
// instruction to the first, gives each value its ranges and uses, and each register the ranges in which it is reserved.
//
//   4  loop:  i = φ(0, j)        A use makes its value live from the top of the block: i gets [4, 7), and n [4, 9).
//   6         j = i + 1          A definition cuts that short: j is live from 7.
//   8         if j < n → loop    n is live at the loop's header, so it is live to the loop's end: [4, 10).
//
// `buildIntervalsInOnePass` is the paper's. `buildIntervals` departs from it by taking each block's live-out set from
// liveness analysis, so it needs no step for loops, no SSA form and no reducible graph. Both give the same ranges.
import { present } from "../../../core/invariant.ts";
import { drain, expose, type Steps } from "../../../core/step.ts";
import type { Loop } from "../../../graph/loops.ts";
import { isValue, type Value } from "../../../ir/operand.ts";
import type { MachineEditor } from "../../../machine/editor.ts";
import type { MachineBlock, MachineInstr, MachinePhi, Register } from "../../../machine/ir.ts";
import { Interval, type Lifetime } from "./interval.ts";
import { AllocationProblem } from "./problem.ts";
import { addFirst } from "./ranges.ts";
import { recordDef, recordPhi, recordPhiInputs, recordUse, reserveRegisters } from "./uses.ts";

export type IntervalEvent =
  | { kind: "live-out"; block: MachineBlock; values: readonly Value[] }
  | { kind: "last-use"; value: Value; instr: MachineInstr; block: MachineBlock }
  | { kind: "define"; value: Value; instr: MachineInstr | MachinePhi; dead: boolean }
  | { kind: "reserve"; instr: MachineInstr; registers: Register[] };

export type OnePassEvent =
  | IntervalEvent
  | { kind: "loop-header"; block: MachineBlock; values: Value[]; end: number }
  | { kind: "unswept"; block: MachineBlock; successor: MachineBlock; values: readonly Value[] };

export interface Sweep {
  readonly problem: AllocationProblem;
  /** Where the sweep stands. */
  readonly live: Set<Lifetime>;
}

export function* buildIntervals(problem: AllocationProblem): Steps<IntervalEvent, Sweep> {
  const sweep: Sweep = { problem, live: new Set() };
  yield expose(sweep);
  for (const block of problem.numbering.blocks.toReversed()) {
    yield* sweepBlock(sweep, block, problem.live.liveOut[block.id]);
  }
  finish(problem);
}

export function problemOf(edit: MachineEditor, pool: readonly Register[]): AllocationProblem {
  const problem = new AllocationProblem(edit, pool);
  drain(buildIntervals(problem));
  return problem;
}

/** Where the paper's conditions fail (a cycle with two ways in, or no SSA form), it asks liveness analysis. */
export function* buildIntervalsInOnePass(problem: AllocationProblem): Steps<OnePassEvent, Sweep> {
  const { numbering, edit } = problem;
  const sweep: Sweep = { problem, live: new Set() };
  const liveIn = new Map<MachineBlock, readonly Value[]>();
  const loopHeadedBy = (block: MachineBlock): Loop<MachineBlock> | null => {
    const loop = edit.loops.loopOf(block);
    return loop?.header === block && edit.fn.phase === "ssa" ? loop : null;
  };
  yield expose(sweep);
  for (const block of numbering.blocks.toReversed()) {
    const liveOut = new Set<Value>();
    for (const successor of block.succs) {
      let values = liveIn.get(successor);
      if (!values && !loopHeadedBy(successor)?.blocks.has(block)) {
        values = problem.live.liveIn[successor.id];
        yield { kind: "unswept", block, successor, values };
      }
      const inputs = successor.phis.map(({ args }) => args[successor.preds.indexOf(block)]).filter(isValue);
      for (const value of [...(values ?? []), ...inputs]) liveOut.add(value);
    }
    yield* sweepBlock(sweep, block, [...liveOut]);
    const values = Array.from(sweep.live, ({ value }) => value);
    liveIn.set(block, values);
    const span = loopHeadedBy(block) && numbering.loopAt(numbering.start(block));
    if (!span) continue;
    for (const { ranges } of sweep.live) addFirst(ranges, span.from, span.to);
    yield { kind: "loop-header", block, values, end: span.to };
  }
  finish(problem);
}

/** Leaves in `sweep.live` what is live into the block. */
function* sweepBlock(sweep: Sweep, block: MachineBlock, liveOut: readonly Value[]): Steps<IntervalEvent, Sweep> {
  const { problem, live } = sweep;
  const { from, to } = problem.numbering.blockRanges[block.id];
  live.clear();
  for (const value of liveOut) live.add(problem.lifetimeOf(value));
  for (const { ranges } of live) addFirst(ranges, from, to);
  recordPhiInputs(problem, block);
  yield { kind: "live-out", block, values: liveOut };
  for (const instr of block.instrs.toReversed()) {
    const { operands } = instr;
    for (let index = 0; index < operands.length; index++) {
      const { role, value } = operands[index];
      if (role === "use") continue;
      const dead = setFrom(sweep, value, recordDef(problem, instr, index), problem.numbering.positions[instr.id] + 2);
      yield { kind: "define", value, instr, dead };
    }
    const registers = reserveRegisters(problem, instr);
    if (registers.length > 0) yield { kind: "reserve", instr, registers };
    for (let index = 0; index < operands.length; index++) {
      const { role, value } = operands[index];
      if (role === "def") continue;
      const life = problem.lifetimeOf(value);
      addFirst(life.ranges, from, recordUse(problem, instr, index));
      if (live.has(life)) continue;
      live.add(life);
      yield { kind: "last-use", value, instr, block };
    }
  }
  for (const phi of block.phis) {
    recordPhi(problem, block, phi);
    yield { kind: "define", value: phi.result, instr: phi, dead: setFrom(sweep, phi.result, from, from + 2) };
  }
}

/** Starts the value's first range at its definition, and answers whether nothing reads it. */
function setFrom({ problem, live }: Sweep, value: Value, from: number, definedBy: number): boolean {
  const life = problem.lifetimeOf(value);
  const isLive = live.delete(life);
  addFirst(life.ranges, from, isLive ? present(life.ranges.pop(), "range of a live value").to : definedBy);
  life.definitions++;
  life.definedBy = definedBy;
  return !isLive;
}

/** The sweep runs backwards, so its lists descend until now. */
function finish({ reserved, lifetimes }: AllocationProblem): void {
  for (const ranges of reserved) ranges.reverse();
  for (const life of lifetimes) {
    const ranges = life.ranges.reverse();
    const uses = life.uses.reverse();
    if (uses.some((use, at) => at > 0 && use.from < uses[at - 1].from)) uses.sort((a, b) => a.from - b.from);
    if (life.definitions > 1) life.constant = null;
    // A value that goes straight from one fixed register to another has no interval at all.
    if (ranges.length > 0) life.parts = [new Interval(life, ranges[0].from, ranges[ranges.length - 1].to)];
  }
}
