// What an allocation costs, so that a student's choices can be set against the compiler's.
import { namesOf } from "../../core/words.ts";
import type { Interference } from "../../machine/allocation.ts";
import { MachineEditor } from "../../machine/editor.ts";
import type { MachineBlock, MachineFunction } from "../../machine/ir.ts";
import type { Target } from "../../machine/target/target.ts";
import { allocationFigures } from "./figures.ts";

/** Each is counted by how often its block is estimated to run in one call. */
interface WeightedCounts {
  readonly loads: number;
  readonly stores: number;
  readonly moves: number;
  /** A spilled constant has no slot, and is made again where it is needed. */
  readonly constants: number;
}

interface ExecutedCounts {
  readonly instructions: number;
  readonly loads: number;
  readonly stores: number;
}

export interface AllocationCost {
  /** The values that are given a slot, or the nodes that find no colour. */
  readonly spilled: readonly string[];
  /** The sum of the weighted counts, or of the spilled nodes' costs. */
  readonly cost: number;
  /** For a function. */
  readonly weighted?: WeightedCounts;
  /** By a run of the whole program, if it has a main. */
  readonly executed?: ExecutedCounts | null;
  /** For a graph. They settle a tie. */
  readonly movesLeft?: number;
}

export type CostVerdict = "cheaper" | "same" | "dearer";

function rounded(estimate: number): number {
  return Math.round(estimate * 100) / 100;
}

/** The frequencies are those from `before` allocation, so that two allocations of it are weighed alike. */
export function functionCost(before: MachineFunction, allocated: MachineFunction, target: Target): AllocationCost {
  const { frequencies } = new MachineEditor(before, target);
  const blocks = new Map(before.blocks.map((block) => [block.label, block]));
  function frequencyOf({ label, preds, succs }: MachineBlock): number {
    const block = blocks.get(label);
    if (block) return frequencies.of(block);
    const [from, to] = [preds[0], succs[0]].map((end) => blocks.get(end.label));
    return from && to ? frequencies.ofEdge(from, to) : 0;
  }
  let [loads, stores, moves, constants] = [0, 0, 0, 0];
  for (const block of allocated.blocks) {
    const figures = allocationFigures({ ...allocated, blocks: [block] });
    const frequency = frequencyOf(block);
    loads += frequency * figures.reloads;
    stores += frequency * figures.spills;
    moves += frequency * figures.moves;
    constants += frequency * block.instrs.filter(({ opcode }) => opcode === "const").length;
  }
  const operands = allocated.blocks.flatMap(({ instrs }) => instrs.flatMap((instr) => instr.operands));
  const spilled = operands.flatMap(({ value, location }) => (location?.kind === "slot" ? value.name : []));
  return {
    spilled: [...new Set(spilled)],
    cost: rounded(loads + stores + moves + constants),
    weighted: { loads: rounded(loads), stores: rounded(stores), moves: rounded(moves), constants: rounded(constants) },
  };
}

export function graphCost({ nodes, spilled }: Interference, movesLeft: number): AllocationCost {
  const uncoloured = nodes.filter(({ value }) => spilled.includes(value));
  const cost = uncoloured.reduce((sum, node) => sum + (node.cost ?? 0), 0);
  return { spilled: namesOf(spilled), cost: rounded(cost), movesLeft };
}

export function costVerdict(own: AllocationCost, other: AllocationCost): CostVerdict {
  const change = own.cost - other.cost || (own.movesLeft ?? 0) - (other.movesLeft ?? 0);
  return change === 0 ? "same" : change < 0 ? "cheaper" : "dearer";
}
