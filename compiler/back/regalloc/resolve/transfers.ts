// Finds where values must change places once every interval has one: between the parts of a split lifetime, beside
// fixed and tied operands, and along edges, where φs become copies too (Resolve, in Wimmer and Franz).
import { type Constant, isValue, type SymbolRef } from "../../../ir/operand.ts";
import type { MachineBlock, MachineInstr, Register } from "../../../machine/ir.ts";
import { type Interval, type Lifetime, SPILLED } from "../intervals/interval.ts";
import { gapOf } from "../intervals/numbering.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import { covers } from "../intervals/ranges.ts";

/** A value in a register or, if `register` is SPILLED, in its slot. */
export interface ValuePlace {
  readonly life: Lifetime;
  readonly register: Register;
}

interface Edge {
  readonly from: MachineBlock;
  readonly to: MachineBlock;
}

/** The position of the instruction that the moves go before, or an edge. The transfers at a site happen at once. */
export type MoveSite = number | Edge;

export interface Transfer {
  readonly site: MoveSite;
  readonly from: ValuePlace | Constant | SymbolRef;
  readonly to: ValuePlace;
}

export function findTransfers(problem: AllocationProblem): Transfer[] {
  const transfers: Transfer[] = [];
  for (const life of problem.lifetimes) betweenParts(problem, life, transfers);
  for (const block of problem.numbering.blocks) {
    for (const instr of block.instrs) besideOperands(problem, instr, transfers);
    for (const index of block.preds.keys()) alongEdge(problem, block, index, transfers);
  }
  return transfers;
}

/** Where a value is before the moves that precede the instruction at `gap`. */
export function placeBefore(problem: AllocationProblem, life: Lifetime, gap: number): ValuePlace {
  const register = problem.fixedDefBefore(gap, life.value);
  return register === null ? life.partAt(gap - 1) : { life, register };
}

function betweenParts(problem: AllocationProblem, life: Lifetime, transfers: Transfer[]): void {
  const { parts } = life;
  for (let index = 1; index < parts.length; index++) {
    const [before, part] = [parts[index - 1], parts[index]];
    if (before.to !== part.from || problem.numbering.isLabel(part.from)) continue;
    if (life.usesIn(part.from, part.from + 1).some((use) => use.defines)) continue;
    if (part.register === SPILLED && index > 1 && isClean(problem, parts[index - 2], before)) continue;
    const site = gapOf(part.from);
    const from = placeBefore(problem, life, site);
    if (from.register !== part.register) transfers.push({ site, from, to: part });
  }
}

/** The part was loaded from the slot earlier in its block and not written since, so the slot is still right. */
function isClean({ numbering }: AllocationProblem, earlier: Interval, part: Interval): boolean {
  if (earlier.register !== SPILLED || earlier.to !== part.from || numbering.isLabel(part.from)) return false;
  return numbering.blockAt(part.from) === numbering.blockAt(part.to) && !part.uses.some((use) => use.defines);
}

function besideOperands(problem: AllocationProblem, instr: MachineInstr, transfers: Transfer[]): void {
  const site = problem.numbering.positions[instr.id];
  const needs = problem.needs[instr.id];
  for (let index = 0; index < needs.length; index++) {
    const need = needs[index];
    if (need.kind !== "fixed" && need.kind !== "overwritten") continue;
    const { role, value } = instr.operands[index];
    const life = problem.lifetimeOf(value);
    const { register } = need.kind === "fixed" ? need : problem.lifetimeOf(instr.operands[need.def].value).partAt(site);
    if (role === "use") transfers.push({ site, from: placeBefore(problem, life, site), to: { life, register } });
    else if (covers(life.ranges, site + 2)) {
      transfers.push({ site: site + 2, from: { life, register }, to: life.partAt(site + 2) });
    }
  }
}

function alongEdge(problem: AllocationProblem, block: MachineBlock, index: number, transfers: Transfer[]): void {
  const site = { from: block.preds[index], to: block };
  const leaving = problem.numbering.end(site.from) - 1;
  const arriving = problem.numbering.start(block);
  for (const value of problem.live.liveIn[block.id]) {
    const life = problem.lifetimeOf(value);
    if (life.parts.length < 2) continue;
    const [from, to] = [life.partAt(leaving), life.partAt(arriving)];
    if (from.register !== to.register) transfers.push({ site, from, to });
  }
  for (const { result, args } of block.phis) {
    const arg = args[index];
    const from = isValue(arg) ? problem.lifetimeOf(arg).partAt(leaving) : arg;
    transfers.push({ site, from, to: problem.lifetimeOf(result).partAt(arriving) });
  }
}
