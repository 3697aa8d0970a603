// Guesses how often each edge is taken, with no profile: the first of a few heuristics that applies decides a branch
// (Ball and Larus, "Branch Prediction for Free"). The allocators, `layout` and the writer of Bril go by these frequencies.
// The paper only says which way is likely. The chances are our own, and so is the heuristic for traps.
import type { GraphNode } from "./graph.ts";
import type { LoopNest } from "./loops.ts";

export type Heuristic = "trap" | "loop" | "guard" | "return" | "call" | "equality";

/** The chance of the way that each heuristic deems unlikely. */
const CHANCES: Readonly<Record<Heuristic, number>> = {
  trap: 0.001,
  loop: 0.1,
  guard: 0.25,
  return: 0.3,
  call: 0.3,
  equality: 0.35,
};
const LONGEST_APPROACH = 6;
/** How often a loop is taken to repeat. */
export const TRIPS = 1 / CHANCES.loop;
/** No block counts as rarer than this beside its loop's header, so that a spill after many branches still has a cost. */
const RAREST = 1 / 64;

/** What the heuristics ask about the code in a block. */
export interface BlockFeatures<B> {
  traps(block: B): boolean;
  returns(block: B): boolean;
  calls(block: B): boolean;
  /** Where it goes if two numbers that it tests for equality are equal. */
  whenEqual(block: B): B | null;
}

export interface Prediction<B> {
  readonly heuristic: Heuristic;
  readonly unlikely: B;
  readonly chance: number;
}

export class Frequencies<B extends GraphNode<B>> {
  /** The blocks from which every path ends in a trap. */
  readonly cold = new Set<B>();
  readonly predictions = new Map<B, Prediction<B>>();
  private readonly byBlock = new Map<B, number>();

  /** `order` is a reverse postorder. */
  constructor(
    order: readonly B[],
    private readonly nest: LoopNest<B>,
    private readonly features: BlockFeatures<B>,
  ) {
    for (const block of order.slice(1).reverse()) {
      const onlyTraps = block.succs.length > 0 && block.succs.every((succ) => this.cold.has(succ));
      if (onlyTraps || features.traps(block)) this.cold.add(block);
    }
    for (const block of order) {
      if (block.succs.length === 2) this.predict(block);
      this.estimate(block);
    }
  }

  /** Runs for each call of the function. */
  of(block: B): number {
    return this.byBlock.get(block) ?? 0;
  }

  ofEdge(from: B, to: B): number {
    const prediction = this.predictions.get(from);
    if (!prediction) return this.of(from) / from.succs.length;
    return this.of(from) * (to === prediction.unlikely ? prediction.chance : 1 - prediction.chance);
  }

  private predict(block: B): void {
    const loop = this.nest.loopOf(block);
    const isSidePath = (succ: B): boolean => succ.preds.length === 1;
    const heuristics: [Heuristic, (succ: B) => boolean][] = [
      ["trap", (succ) => this.cold.has(succ)],
      ["loop", (succ) => loop?.blocks.has(succ) === false],
      ["guard", (succ) => !this.entersLoop(block, succ)],
      ["return", (succ) => isSidePath(succ) && this.features.returns(succ)],
      // Outside loops, most work is done by calls, so one says nothing about its path.
      ["call", (succ) => loop !== null && isSidePath(succ) && this.features.calls(succ)],
      ["equality", (succ) => succ === this.features.whenEqual(block)],
    ];
    for (const [heuristic, applies] of heuristics) {
      const marked = block.succs.filter(applies);
      if (marked.length !== 1) continue;
      this.predictions.set(block, { heuristic, unlikely: marked[0], chance: CHANCES[heuristic] });
      return;
    }
  }

  /** Directly, or through a landing pad and the tests that pick a version of the loop. */
  private entersLoop(from: B, to: B, depth = LONGEST_APPROACH): boolean {
    if (this.nest.loopOf(to)?.blocks.has(from) === false) return true;
    const isApproach = depth > 0 && to.preds.length === 1 && to.succs.length > 0;
    return isApproach && to.succs.every((next) => this.entersLoop(from, next, depth - 1));
  }

  /** A loop's several exits would add up to more than went in, so no block outruns the header of its loop. */
  private estimate(block: B): void {
    const loop = this.nest.loopOf(block);
    const isHeader = loop?.header === block;
    const around = isHeader ? loop.parent : loop;
    let arriving = block.preds.length === 0 ? 1 : 0;
    for (const pred of block.preds) arriving += this.ofEdge(pred, block);
    const most = around ? this.of(around.header) : 1;
    this.byBlock.set(block, Math.min(most, Math.max(arriving, most * RAREST)) * (isHeader ? TRIPS : 1));
  }
}
