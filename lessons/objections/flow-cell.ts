// A cell of a data-flow analysis's tables, and what decides whether a fact is in it. All of it is read from the
// solver's sets as they stand, or found by trying the problem's own transfer functions on them.
import type { BitSet } from "../../compiler/core/bit-set.ts";
import { type DataflowGuide, genKillOf } from "../../compiler/graph/dataflow.explain.ts";
import type { DataflowEvent, DataflowState } from "../../compiler/graph/dataflow.ts";
import type { AnyBlock } from "../../compiler/graph/graph.ts";
import { findPath } from "../questions/paths.ts";

export type FlowState = DataflowState<AnyBlock>;
export type FlowEvent = DataflowEvent<AnyBlock>;

export interface FlowCell {
  readonly block: AnyBlock;
  readonly set: "atEntry" | "atExit" | "gen" | "kill";
}

/** `about` is `TABLE ROW [COLUMN]`. */
export function flowCellNamed({ wording }: DataflowGuide, { blocks }: FlowState, about: string): FlowCell | null {
  for (const block of blocks) {
    const [title, column] = `${about} `.split(` ${block.label} `);
    if (column === undefined) continue;
    const isOfFacts = wording.title.startsWith(title);
    const sets = isOfFacts ? (["atEntry", "atExit"] as const) : (["gen", "kill"] as const);
    const set = column === "" ? sets[0] : sets.find((each) => wording[each] === column.trim());
    if (set && (isOfFacts || "Gen and kill".startsWith(title))) return { block, set };
  }
  return null;
}

export function allFactsOf({ problem }: FlowState): string[] {
  return Array.from({ length: problem.size }, (_, fact) => problem.describe(fact));
}

export function factsInCell(state: FlowState, { block, set }: FlowCell): readonly string[] {
  if (set === "gen" || set === "kill") return genKillOf(state, block)?.[set] ?? [];
  return state[set][block.id].members().map(state.problem.describe);
}

/** The way of one fact through the graph. Inputs and outputs are the sides of a block in the analysis's direction. */
export class FactFlow {
  readonly isForward: boolean;

  constructor(
    private readonly state: FlowState,
    private readonly event: FlowEvent,
    private readonly fact: number,
  ) {
    this.isForward = state.problem.direction === "forward";
  }

  /** One neighbour is enough to put a fact into a union, or to keep it out of an intersection. */
  get decisiveValue(): boolean {
    return this.state.problem.meet === "union";
  }

  sourcesOf(block: AnyBlock): readonly AnyBlock[] {
    return this.isForward ? block.preds : block.succs;
  }

  /** Whether it holds where the function starts or ends, if that is at this block. */
  atBoundary(block: AnyBlock): boolean | null {
    const isBoundary = this.sourcesOf(block).length === 0 || (this.isForward && block === this.state.blocks[0]);
    return isBoundary ? this.state.framework.boundary.has(this.fact) : null;
  }

  isInInput(block: AnyBlock): boolean {
    return this.inputOf(block).has(this.fact);
  }

  isInOutput(block: AnyBlock): boolean {
    return this.outputOf(block).has(this.fact);
  }

  /** True if the block generates it, false if it kills it, and null if it passes through. */
  effectOf(block: AnyBlock): boolean | null {
    const [without, including] = [this.inputOf(block).clone(), this.inputOf(block).clone()];
    without.delete(this.fact);
    including.add(this.fact);
    for (const facts of [without, including]) this.state.problem.transfer(block, facts);
    return without.has(this.fact) === including.has(this.fact) ? without.has(this.fact) : null;
  }

  /** Whether it leaves `source`, and whether it comes to `block`, which differ where the edge has an effect. */
  along(source: AnyBlock, block: AnyBlock): { leaves: boolean; arrives: boolean } {
    const { event, isForward, fact } = this;
    // A block that is its own neighbour has just read the set that it had before.
    const isOwn = event.kind === "transfer" && event.block === block && source === block;
    const facts = (isOwn ? event.before : this.outputOf(source)).clone();
    const leaves = facts.has(fact);
    this.state.problem.alongEdge?.(isForward ? source : block, isForward ? block : source, facts);
    return { leaves, arrives: facts.has(fact) };
  }

  /** A shortest chain of neighbours, from `block` to where the fact gets the value that it has in that input. */
  chainToOrigin(block: AnyBlock): AnyBlock[] | null {
    const value = this.isInInput(block);
    const carriers = (each: AnyBlock): AnyBlock[] =>
      this.sourcesOf(each).filter((source) => Object.values(this.along(source, each)).every((is) => is === value));
    const isOrigin = (each: AnyBlock): boolean => (this.effectOf(each) ?? this.atBoundary(each)) === value;
    const chain = findPath(carriers(block), isOrigin, () => true, carriers);
    return chain && [block, ...chain];
  }

  private inputOf({ id }: AnyBlock): BitSet {
    return this.state[this.isForward ? "atEntry" : "atExit"][id];
  }

  private outputOf({ id }: AnyBlock): BitSet {
    return this.state[this.isForward ? "atExit" : "atEntry"][id];
  }
}
