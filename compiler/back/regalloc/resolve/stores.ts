// Spill store elimination (Wimmer and Mössenböck, "Optimized Interval Splitting in a Linear Scan Register Allocator").
// A value with one definition never changes, so one store serves all the places that spill it, if it dominates them.
// That store goes in the least frequent block that will do, unless storing at each of the places is cheaper still.
import { addTo } from "../../../core/maps.ts";
import type { MachineBlock } from "../../../machine/ir.ts";
import { type Lifetime, SPILLED } from "../intervals/interval.ts";
import type { Numbering } from "../intervals/numbering.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import type { Slots } from "./slots.ts";
import { type MoveSite, placeBefore, type Transfer } from "./transfers.ts";

interface SingleStore {
  readonly life: Lifetime;
  readonly block: MachineBlock;
  /** How many stores it stands for. */
  readonly replaces: number;
}

export function storeOnce(
  problem: AllocationProblem,
  slots: Slots,
  all: readonly Transfer[],
): { transfers: Transfer[]; single: SingleStore[] } {
  const { numbering } = problem;
  const { dominators } = numbering;
  const transfers: Transfer[] = [];
  const storesOf = new Map<Lifetime, Transfer[]>();
  for (const transfer of all) {
    if (!dominators.dominates(dominators.root, blockOf(numbering, transfer.site))) continue;
    const stored = storedBy(transfer, slots);
    if (stored?.definitions === 1 && !feedsOwnPhi(numbering, transfer)) addTo(storesOf, stored, transfer);
    else transfers.push(transfer);
  }

  const single: SingleStore[] = [];
  const colder = colderDominators(numbering);
  for (const [life, stores] of storesOf) {
    const home = numbering.blockAt(life.definedBy);
    // A definition that writes the slot itself has done the one store.
    if (placeBefore(problem, life, life.definedBy).register === SPILLED) continue;
    let block = stores.map(({ site }) => blockOf(numbering, site)).reduce((a, b) => dominators.commonDominator(a, b));
    for (let up = colder.get(block); up && dominators.dominates(home, up); up = colder.get(up)) block = up;
    const apart = stores.reduce((sum, { site }) => sum + frequencyOf(numbering, site), 0);
    const together = numbering.frequency(block);
    if (apart < together || (apart === together && stores.length === 1)) {
      for (const store of stores) transfers.push(store);
      continue;
    }
    const site = block === home ? life.definedBy : numbering.start(block) + 2;
    transfers.push({ site, from: placeBefore(problem, life, site), to: { life, register: SPILLED } });
    single.push({ life, block, replaces: stores.length });
  }
  return { transfers, single };
}

/** The value that a transfer writes to that value's own slot, which a φ that it feeds may share. */
function storedBy({ from, to }: Transfer, { locations }: Slots): Lifetime | null {
  if (!("life" in from) || from.register === SPILLED || to.register !== SPILLED) return null;
  return locations.get(from.life) === locations.get(to.life) ? from.life : null;
}

/** In `x = φ(…, x)`, the copy along the edge is the definition of x, not a spill of it. */
function feedsOwnPhi(numbering: Numbering, { site, from, to }: Transfer): boolean {
  if (typeof site === "number" || !("life" in from) || from.life !== to.life) return false;
  return site.to.phis.length > 0 && to.life.parts[0].from === numbering.start(site.to);
}

function blockOf(numbering: Numbering, site: MoveSite): MachineBlock {
  return typeof site === "number" ? numbering.blockAt(site) : site.from;
}

function frequencyOf(numbering: Numbering, site: MoveSite): number {
  return typeof site === "number" ? numbering.frequencyAt(site) : numbering.edgeFrequency(site.from, site.to);
}

/** For each block, its nearest dominator that runs less often. */
function colderDominators(numbering: Numbering): Map<MachineBlock, MachineBlock> {
  const colder = new Map<MachineBlock, MachineBlock>();
  for (const block of numbering.dominators.order) {
    let up = numbering.dominators.idom(block) ?? undefined;
    while (up && numbering.frequency(up) >= numbering.frequency(block)) up = colder.get(up);
    if (up) colder.set(block, up);
  }
  return colder;
}
