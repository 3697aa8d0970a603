// RESOLVE (Wimmer and Franz, "Linear Scan Register Allocation on SSA Form", figure 7). Needs a register or SPILLED for
// every interval, and gives an `Allocation`. It also leaves SSA form, since a φ is only one more move on an edge.
// Unlike the paper, it serves every allocator, and also makes the moves within blocks and beside fixed operands.
import { present } from "../../../core/invariant.ts";
import { addTo } from "../../../core/maps.ts";
import { expose, type Steps } from "../../../core/step.ts";
import type { Constant, SymbolRef, Value } from "../../../ir/operand.ts";
import { type Allocation, type LiveRange, locationKey, type Move } from "../../../machine/allocation.ts";
import type { Location, MachineBlock, MachineInstr, Register } from "../../../machine/ir.ts";
import { holdsLate } from "../../../machine/ir.ts";
import { orderCopies } from "../../unssa/parallel-copies.ts";
import type { CopyGroups } from "../intervals/copy-groups.ts";
import { SPILLED } from "../intervals/interval.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import { covers, unionOf } from "../intervals/ranges.ts";
import { assignSlots, type Slots } from "./slots.ts";
import { storeOnce } from "./stores.ts";
import { findTransfers, type MoveSite, type Transfer, type ValuePlace } from "./transfers.ts";

export type ResolveEvent =
  | { kind: "rematerialize"; value: Value; constant: Constant | SymbolRef }
  | { kind: "store"; value: Value; block: MachineBlock; replaces: number }
  | { kind: "cycle"; value: Value; spare: Location }
  | { kind: "move"; instr: MachineInstr; moves: Move[] }
  | { kind: "resolve"; from: MachineBlock; to: MachineBlock; moves: Move[] };

/** If `optimizesSpills`, constants are loaded again rather than spilled, and values are stored once where that is cheaper. */
export function* resolve(
  problem: AllocationProblem,
  groups: CopyGroups,
  optimizesSpills: boolean,
): Steps<ResolveEvent, AllocationProblem, Allocation> {
  yield expose(problem);
  const slots = assignSlots(problem, groups, optimizesSpills);
  const locator = new Locator(problem, slots, optimizesSpills);
  let transfers = findTransfers(problem);
  for (const { value, constant } of slots.rematerialized) {
    if (constant) yield { kind: "rematerialize", value, constant };
  }
  transfers = transfers.filter(({ to }) => to.register !== SPILLED || !slots.rematerialized.has(to.life));
  if (optimizesSpills) {
    const once = storeOnce(problem, slots, transfers);
    transfers = once.transfers;
    for (const { life, block, replaces } of once.single) yield { kind: "store", value: life.value, block, replaces };
  }

  const allocation = locator.ofOperands();
  for (const [site, parallel] of bySite(problem, transfers)) {
    const wanted = parallel.map((transfer) => locator.moveFor(transfer));
    const { copies: moves, cycles } = orderCopies<Location, Move["from"], Move>(wanted, keyOf, () =>
      locator.spare(site, wanted),
    );
    for (const { copy, spare } of cycles) yield { kind: "cycle", value: copy.value, spare };
    if (moves.length === 0) continue;
    if (typeof site === "number") {
      const instr = present(problem.numbering.instrAt(site), "instruction after moves");
      allocation.movesBefore.set(instr.id, moves);
      yield { kind: "move", instr, moves };
    } else {
      allocation.edgeMoves.push({ ...site, moves });
      yield { kind: "resolve", ...site, moves };
    }
  }
  allocation.slotCount = locator.slotCount;
  return allocation;
}

function keyOf(place: Move["from"]): number | null {
  return place.kind === "register" || place.kind === "slot" ? locationKey(place) : null;
}

function bySite({ numbering }: AllocationProblem, transfers: readonly Transfer[]): [MoveSite, Transfer[]][] {
  const sites = new Map<MoveSite, Transfer[]>();
  for (const transfer of transfers) addTo(sites, transfer.site, transfer);
  const positionOf = (site: MoveSite): number => (typeof site === "number" ? site : numbering.end(site.from) - 1);
  return [...sites].sort(([a], [b]) => positionOf(a) - positionOf(b));
}

/** Gives each `ValuePlace` its register or slot. */
class Locator {
  private readonly registers: Location[];
  private occupied: LiveRange[][] | null = null;
  private usesSpareSlot = false;

  constructor(
    private readonly problem: AllocationProblem,
    private readonly slots: Slots,
    private readonly optimizesSpills: boolean,
  ) {
    this.registers = problem.target.registerNames.map((_, register) => ({ kind: "register", register }));
  }

  get slotCount(): number {
    return this.slots.count + (this.usesSpareSlot ? 1 : 0);
  }

  moveFor({ from, to }: Transfer): Move {
    const { value } = to.life;
    if (!("life" in from)) return { value, from, to: this.of(to) };
    const constant = this.optimizesSpills && from.register === SPILLED ? from.life.constant : null;
    return { value, from: constant ?? this.of(from), to: this.of(to) };
  }

  /** An allocation with no moves yet. */
  ofOperands(): Allocation {
    const { problem } = this;
    const locations = new Map<number, Location[]>();
    const phiLocations = new Map<number, Location>();
    const omitted = new Set<number>();
    for (const block of problem.edit.fn.blocks) {
      const label = problem.numbering.start(block);
      for (const { id, result } of block.phis) phiLocations.set(id, this.of(problem.lifetimeOf(result).partAt(label)));
      for (const instr of block.instrs) {
        const places = instr.operands.map((_, index) => this.placeOf(instr, index));
        if (places.some(({ life, register }) => register === SPILLED && this.slots.rematerialized.has(life)))
          omitted.add(instr.id);
        else
          locations.set(
            instr.id,
            places.map((place) => this.of(place)),
          );
      }
    }
    return { locations, phiLocations, omitted, movesBefore: new Map(), edgeMoves: [], slotCount: 0 };
  }

  /** A register that holds nothing while these moves run, and that costs nothing to use; else a slot. */
  spare(site: MoveSite, moves: readonly Move[]): Location {
    const { numbering, pool, target } = this.problem;
    this.occupied ??= this.findOccupied();
    const { occupied } = this;
    const after = typeof site === "number" ? site : numbering.start(site.to);
    const isFree = (register: Register): boolean =>
      (occupied[register].length > 0 || !target.convention.calleeSaved.includes(register)) &&
      !covers(occupied[register], after) &&
      !moves.some(({ from, to }) => from === this.registers[register] || to === this.registers[register]);
    const register = pool.find(isFree);
    if (register !== undefined) return this.registers[register];
    this.usesSpareSlot = true;
    return { kind: "slot", slot: this.slots.count };
  }

  private of({ life, register }: ValuePlace): Location {
    return register === SPILLED ? present(this.slots.locations.get(life), "slot") : this.registers[register];
  }

  private placeOf(instr: MachineInstr, index: number): ValuePlace {
    const { problem } = this;
    const need = problem.needs[instr.id][index];
    if (need.kind === "overwritten") return this.placeOf(instr, need.def);
    const operand = instr.operands[index];
    const life = problem.lifetimeOf(operand.value);
    if (need.kind === "fixed") return { life, register: need.register };
    return life.partAt(problem.numbering.positions[instr.id] + (holdsLate(operand) ? 1 : 0));
  }

  private findOccupied(): LiveRange[][] {
    const held = this.registers.map((): LiveRange[] => []);
    for (const { register, ranges } of this.problem.intervals()) {
      if (register !== SPILLED) for (const range of ranges) held[register].push(range);
    }
    return held.map(unionOf);
  }
}
