// Block placement by chains (Pettis and Hansen, "Profile Guided Code Positioning"), with guessed frequencies.
// Unlike the paper, it has no profile, and finishes the chains of each loop first, so that the loop stays in one piece.
// Needs code without φs. Ensures that the entry is still first.
import type { Inquiry } from "../../../core/inquiry.ts";
import { addTo } from "../../../core/maps.ts";
import { expose, type Steps } from "../../../core/step.ts";
import { Chains } from "../../../graph/chains.ts";
import type { Frequencies, Prediction } from "../../../graph/frequencies.ts";
import type { Loop, LoopNest } from "../../../graph/loops.ts";
import type { MachineEditor } from "../../../machine/editor.ts";
import type { MachineBlock, MachineFunction } from "../../../machine/ir.ts";
import { duplicateReturns, type JumpEvent, type JumpRefusal, threadJumps } from "./jumps.ts";
import { bestLoopTop } from "./loop-top.ts";

export type LayoutEvent =
  | JumpEvent
  | ({ kind: "predict"; block: MachineBlock } & Prediction<MachineBlock>)
  | { kind: "chain"; from: MachineBlock; to: MachineBlock; weight: number }
  | { kind: "taken"; from: MachineBlock; to: MachineBlock; fromIsTail: boolean; toIsHead: boolean }
  | { kind: "turn"; header: MachineBlock; latch: MachineBlock; bottom: MachineBlock }
  | { kind: "join-first"; header: MachineBlock; join: MachineBlock; saved: number }
  | { kind: "place"; blocks: MachineBlock[]; cold: MachineBlock[] };

/** Why an edge was not made to fall through. `follower` comes after `from` in its chain, and `leader` before `to`. */
export type EdgeRefusal = { from: MachineBlock; to: MachineBlock } & (
  | { kind: "back" }
  | { kind: "cold"; cold: MachineBlock }
  | { kind: "turned" }
  | { kind: "join-first" }
  | { kind: "taken"; follower?: MachineBlock; leader?: MachineBlock; frequencies: Frequencies<MachineBlock> }
);

export type LayoutRefusal = JumpRefusal | EdgeRefusal;

interface Edge {
  readonly from: MachineBlock;
  readonly to: MachineBlock;
  readonly weight: number;
  /** Its ends are neighbours in the source's order, which settles ties. */
  readonly isNatural: boolean;
}

export interface LayoutState {
  readonly fn: MachineFunction;
  readonly chains: Chains<MachineBlock>;
  /** Those of the loop at hand, heaviest first. */
  edges: readonly Edge[];
}

/** The search for a loop's top is quadratic, and one jump matters little in a long loop. */
const MAX_CHAINS = 16;

type Nest = LoopNest<MachineBlock>;

export function* layOutBlocks(
  edit: MachineEditor,
  inquiry: Inquiry<LayoutRefusal> | null = null,
): Steps<LayoutEvent, LayoutState> {
  const { fn } = edit;
  if (fn.blocks.length === 1) return;
  const chains = new Chains<MachineBlock>();
  const state: LayoutState = { fn, chains, edges: [] };
  yield expose(state);
  yield* threadJumps(edit, inquiry);

  const { dominators, loops: nest, frequencies } = edit;
  for (const [block, prediction] of frequencies.predictions) yield { kind: "predict", block, ...prediction };

  // These are reported at the end, since an edge may still fall through once the chains are lined up.
  const refused: EdgeRefusal[] | null = inquiry && [];
  const edges = edgesByLoop(dominators.order, nest, frequencies, refused);
  for (const loop of [...nest.all, null]) {
    state.edges = (edges.get(loop) ?? []).sort((a, b) => b.weight - a.weight || +b.isNatural - +a.isNatural);
    for (const { from, to, weight } of state.edges) {
      if (chains.canJoin(from, to)) {
        chains.join(from, to);
        inquiry?.acts(from);
        yield { kind: "chain", from, to, weight };
      } else {
        refused?.push({
          kind: "taken",
          from,
          to,
          follower: chains.after(from),
          leader: chains.before(to),
          frequencies,
        });
        yield { kind: "taken", from, to, fromIsTail: chains.isTail(from), toIsHead: chains.isHead(to) };
      }
    }
    if (loop) yield* joinChainsOf(loop, chains, nest, frequencies, refused);
  }

  const placed = chains.startingIn(dominators.order).flat();
  const cold = placed.filter((block) => frequencies.cold.has(block));
  const unreachable = fn.blocks.filter((block) => !dominators.dominates(dominators.root, block));
  edit.reorder(placed.filter((block) => !frequencies.cold.has(block)).concat(cold, unreachable));
  const next = refused && new Map(fn.blocks.map((block, at) => [block, fn.blocks.at(at + 1)]));
  for (const { from, to } of refused ?? []) if (next?.get(from) === to) inquiry?.acts(from);
  yield { kind: "place", blocks: [...fn.blocks], cold };
  yield* duplicateReturns(edit, inquiry);
  for (const refusal of refused ?? []) {
    const { from, to } = refusal;
    if (next?.get(from) !== to && from.succs.includes(to)) inquiry?.declined(from, refusal);
  }
}

/** The edges that may fall through, by the innermost loop that has both ends. Back edges are meant to be taken. */
function edgesByLoop(
  order: readonly MachineBlock[],
  nest: Nest,
  frequencies: Frequencies<MachineBlock>,
  refused: EdgeRefusal[] | null,
): Map<Loop<MachineBlock> | null, Edge[]> {
  const edges = new Map<Loop<MachineBlock> | null, Edge[]>();
  for (const [position, from] of order.entries()) {
    for (const to of from.succs) {
      let loop = nest.loopOf(from);
      while (loop && !loop.blocks.has(to)) loop = loop.parent;
      const isCold = frequencies.cold.has(from);
      if (loop?.header === to) refused?.push({ kind: "back", from, to });
      else if (isCold !== frequencies.cold.has(to)) refused?.push({ kind: "cold", from, to, cold: isCold ? from : to });
      else {
        const edge = { from, to, weight: frequencies.ofEdge(from, to), isNatural: to === order[position + 1] };
        addTo(edges, isCold ? null : loop, edge);
      }
    }
  }
  return edges;
}

/** Makes one chain of a loop's chains: from the header to the busiest way back, and then the side paths. */
function* joinChainsOf(
  loop: Loop<MachineBlock>,
  chains: Chains<MachineBlock>,
  nest: Nest,
  frequencies: Frequencies<MachineBlock>,
  refused: EdgeRefusal[] | null,
): Generator<LayoutEvent> {
  const { header } = loop;
  const all = chains.startingIn([...loop.blocks].filter((block) => !frequencies.cold.has(block)));
  if (all.length === 0) return;
  const tailOf = (chain: MachineBlock[]): MachineBlock => chain[chain.length - 1];
  const returning = (chain: MachineBlock[]): number =>
    tailOf(chain).succs.includes(header) ? frequencies.ofEdge(tailOf(chain), header) : 0;
  const closing = all.reduce((a, b) => (returning(b) >= returning(a) ? b : a));
  const others = all.filter((chain) => chain !== closing).flat();
  const [main, sides] = closing[0] === header ? [closing, others] : [others.concat(closing), []];

  const latch = tailOf(main);
  const mayMoveTop = loop.children.length === 0 && main[0] === header && all.length <= MAX_CHAINS;
  const sideChains = closing[0] === header ? all.filter((chain) => chain !== closing) : [];
  const top = mayMoveTop && latch.succs.length > 1 && bestLoopTop(main, sideChains, frequencies);
  if (top) {
    chains.rebuild(top.order);
    refused?.push({ kind: "join-first", from: main[main.indexOf(top.join) - 1], to: top.join });
    yield { kind: "join-first", header, join: top.join, saved: top.saved };
    return;
  }

  // A loop that ends in a jump is turned, to end in a test that it makes anyway.
  const cut = main.findLastIndex(
    (block) =>
      nest.loopOf(block) === loop && block.succs.some((succ) => !loop.blocks.has(succ) && !frequencies.cold.has(succ)),
  );
  if (cut < 0 || main[0] !== header || latch.succs.length > 1 || latch.succs[0] !== header) {
    chains.rebuild(main.concat(sides));
    return;
  }
  chains.rebuild(sides.concat(main.slice(cut + 1), main.slice(0, cut + 1)));
  refused?.push({ kind: "turned", from: main[cut], to: main[cut + 1] });
  yield { kind: "turn", header, latch, bottom: main[cut] };
}
