// Block placement by chains (Pettis and Hansen, "Profile Guided Code Positioning"), with guessed frequencies.
// The chains of each loop are finished before those around it, so that the loop stays in one piece.
// Needs code without φs. Ensures that the entry is still first.

import { addTo } from "../../../core/maps.ts";
import { expose, type Steps } from "../../../core/step.ts";
import { dominatorsOf } from "../../../graph/dominators.ts";
import { type Loop, type LoopNest, loopsOf } from "../../../graph/loops.ts";
import { Odds, type Prediction } from "../../../machine/analysis/frequencies.ts";
import type { MachineBlock, MachineFunction } from "../../../machine/ir.ts";
import { Chains } from "./chains.ts";
import { duplicateReturns, type JumpEvent, threadJumps } from "./jumps.ts";

export type LayoutEvent =
  | JumpEvent
  | ({ kind: "predict"; block: MachineBlock } & Prediction)
  | { kind: "chain"; from: MachineBlock; to: MachineBlock; weight: number }
  | { kind: "taken"; from: MachineBlock; to: MachineBlock; fromIsTail: boolean; toIsHead: boolean }
  | { kind: "turn"; header: MachineBlock; latch: MachineBlock; bottom: MachineBlock }
  | { kind: "place"; blocks: MachineBlock[]; cold: MachineBlock[] };

interface Edge {
  readonly from: MachineBlock;
  readonly to: MachineBlock;
  readonly weight: number;
  /** Its ends are neighbours in the source's order, which settles ties. */
  readonly isNatural: boolean;
}

export interface LayoutState {
  readonly fn: MachineFunction;
  readonly chains: Chains;
  /** Those of the loop at hand, heaviest first. */
  edges: readonly Edge[];
}

type Nest = LoopNest<MachineBlock>;

export function* layOutBlocks(fn: MachineFunction): Steps<LayoutEvent, LayoutState> {
  if (fn.blocks.length === 1) return;
  const chains = new Chains();
  const state: LayoutState = { fn, chains, edges: [] };
  yield expose(state);
  yield* threadJumps(fn);

  const dominators = dominatorsOf(fn);
  const nest = loopsOf(fn, dominators);
  const odds = new Odds(dominators.order, nest);
  for (const [block, prediction] of odds.predictions) yield { kind: "predict", block, ...prediction };

  const edges = edgesByLoop(dominators.order, nest, odds);
  for (const loop of [...nest.all, null]) {
    state.edges = (edges.get(loop) ?? []).sort((a, b) => b.weight - a.weight || +b.isNatural - +a.isNatural);
    for (const { from, to, weight } of state.edges) {
      if (chains.canJoin(from, to)) {
        chains.join(from, to);
        yield { kind: "chain", from, to, weight };
      } else yield { kind: "taken", from, to, fromIsTail: chains.isTail(from), toIsHead: chains.isHead(to) };
    }
    if (loop) yield* gather(loop, chains, nest, odds);
  }

  const placed = chains.startingIn(dominators.order).flat();
  const cold = placed.filter((block) => odds.cold.has(block));
  const unreachable = fn.blocks.filter((block) => !dominators.dominates(dominators.root, block));
  fn.blocks = placed.filter((block) => !odds.cold.has(block)).concat(cold, unreachable);
  yield { kind: "place", blocks: [...fn.blocks], cold };
  yield* duplicateReturns(fn);
}

/** The edges that may fall through, by the innermost loop that has both ends. Back edges are meant to be taken. */
function edgesByLoop(order: readonly MachineBlock[], nest: Nest, odds: Odds): Map<Loop<MachineBlock> | null, Edge[]> {
  const edges = new Map<Loop<MachineBlock> | null, Edge[]>();
  for (const [position, from] of order.entries()) {
    for (const to of from.succs) {
      let loop = nest.loopOf(from);
      while (loop && !loop.blocks.has(to)) loop = loop.parent;
      if (loop?.header === to || odds.cold.has(from) !== odds.cold.has(to)) continue;
      const edge = { from, to, weight: odds.weight(from, to), isNatural: to === order[position + 1] };
      addTo(edges, odds.cold.has(from) ? null : loop, edge);
    }
  }
  return edges;
}

/** Makes one chain of a loop's chains: from the header to the busiest way back, and then the side paths. */
function* gather(loop: Loop<MachineBlock>, chains: Chains, nest: Nest, odds: Odds): Generator<LayoutEvent> {
  const { header } = loop;
  const all = chains.startingIn([...loop.blocks].filter((block) => !odds.cold.has(block)));
  if (all.length === 0) return;
  const tailOf = (chain: MachineBlock[]): MachineBlock => chain[chain.length - 1];
  const returning = (chain: MachineBlock[]): number =>
    tailOf(chain).succs.includes(header) ? odds.weight(tailOf(chain), header) : 0;
  const closing = all.reduce((a, b) => (returning(b) >= returning(a) ? b : a));
  const others = all.filter((chain) => chain !== closing).flat();
  const [main, sides] = closing[0] === header ? [closing, others] : [others.concat(closing), []];

  // A loop that ends in a jump is turned, to end in a test that it makes anyway.
  const latch = tailOf(main);
  const cut = main.findLastIndex(
    (block) =>
      nest.loopOf(block) === loop && block.succs.some((succ) => !loop.blocks.has(succ) && !odds.cold.has(succ)),
  );
  if (cut < 0 || main[0] !== header || latch.succs.length > 1 || latch.succs[0] !== header) {
    chains.rebuild(main.concat(sides));
    return;
  }
  chains.rebuild(sides.concat(main.slice(cut + 1), main.slice(0, cut + 1)));
  yield { kind: "turn", header, latch, bottom: main[cut] };
}
