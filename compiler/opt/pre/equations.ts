// Knoop, Rüthing and Steffen, "Lazy Code Motion", in the form that Drechsler and Stadel give it, with insertions on
// edges. A fact is the number of a candidate. Xi adds one rule: what may trap is not anticipated across an effect,
// another trap or a back edge, since the program might have printed, stopped or looped for ever before it.

import { showExpression } from "../../analysis/dataflow/expression-table.ts";
import { BitSet } from "../../core/bit-set.ts";
import { entryFor } from "../../core/maps.ts";
import type { DataflowProblem, Solution } from "../../graph/dataflow.ts";
import type { Editor } from "../../ir/editor.ts";
import { mayTrap } from "../../ir/effects.ts";
import type { Block, BodyInstr } from "../../ir/ir.ts";
import { type Candidate, type Edge, isBarrier } from "./candidate.ts";

/** A set for each block, or each edge. Most are empty, and those take no room. */
class Sets<Key> {
  private readonly sets = new Map<Key, BitSet>();
  private readonly empty: BitSet;

  constructor(size: number) {
    this.empty = new BitSet(size);
  }

  /** Not to be changed. */
  at(key: Key): BitSet {
    return this.sets.get(key) ?? this.empty;
  }

  toChange(key: Key): BitSet {
    return entryFor(this.sets, key, () => this.empty.clone());
  }
}

export class Equations {
  /** The CFG as it is before any edge is split. */
  readonly blocks: readonly Block[];
  readonly edges: readonly Edge[];
  readonly antLoc: Sets<Block>;
  readonly computed: Sets<Block>;
  readonly altered: Sets<Block>;
  readonly earliest: Sets<Edge>;
  /** The computations that may trap and cannot leave their block, each with the instruction that holds it back. */
  readonly pinned = new Map<BodyInstr, BodyInstr>();
  private readonly alteredOnEdge: Sets<Edge>;
  private readonly edgesFrom: Edge[][] = [];
  private readonly scratch: BitSet;
  private readonly trapping: BitSet;
  private readonly killable: boolean;
  private readonly firstBarriers = new Map<Block, BodyInstr>();

  constructor(
    private readonly edit: Editor,
    readonly candidates: readonly Candidate[],
  ) {
    this.blocks = edit.dominators.order;
    for (const from of this.blocks) this.edgesFrom[from.id] = from.succs.map((to) => ({ from, to }));
    this.edges = this.blocks.flatMap((from) => this.edgesFrom[from.id]);
    this.scratch = new BitSet(candidates.length);
    this.antLoc = new Sets(candidates.length);
    this.computed = new Sets(candidates.length);
    this.altered = new Sets(candidates.length);
    this.earliest = new Sets(candidates.length);
    this.alteredOnEdge = new Sets(candidates.length);
    this.trapping = new BitSet(candidates.length);
    this.killable = candidates.some((candidate) => candidate.killable);
    for (const block of edit.fn.blocks) {
      const barrier = block.body.find(isBarrier);
      if (barrier) this.firstBarriers.set(block, barrier);
    }
    for (const [fact, candidate] of candidates.entries()) this.addLocalFacts(fact, candidate);
  }

  readonly describe = (fact: number): string => showExpression(this.candidates[fact].expression);

  availability(): DataflowProblem<Block> {
    return this.problem("forward", {
      transfer: (block, facts) => {
        if (this.killable) facts.subtract(this.altered.at(block));
        facts.union(this.computed.at(block));
      },
      alongEdge: (from, to, facts) => facts.subtract(this.alteredOnEdge.at(this.edge(from, to))),
    });
  }

  anticipation(): DataflowProblem<Block> {
    const rank = new Int32Array(this.edit.fn.names.blockCount);
    for (const [position, block] of this.blocks.entries()) rank[block.id] = position;
    const canEnd = blocksThatReachAnExit(this.blocks);
    return this.problem("backward", {
      transfer: (block, facts) => this.keepMovableThrough(block, facts).union(this.antLoc.at(block)),
      alongEdge: (from, to, facts) => {
        facts.subtract(this.alteredOnEdge.at(this.edge(from, to)));
        if (rank[to.id] > rank[from.id]) return;
        // In a loop with no way out, every expression would be anticipated for want of a path that says otherwise.
        if (canEnd.has(to)) facts.subtract(this.trapping);
        else facts.clear();
      },
    });
  }

  /** Anticipated after the edge, not available before it, and with no way to move further up. */
  findEarliest(edge: Edge, available: Solution, anticipated: Solution): BitSet {
    const { from, to } = edge;
    const earliest = this.earliest.toChange(edge).assign(anticipated.atEntry[to.id]);
    earliest.subtract(this.scratch.assign(available.atExit[from.id]).subtract(this.alteredOnEdge.at(edge)));
    if (from.preds.length === 0) return earliest;
    return earliest.subtract(this.keepMovableThrough(from, this.scratch.assign(anticipated.atExit[from.id])));
  }

  /** Its solution at the top of a block is LaterIn. */
  delay(): DataflowProblem<Block> {
    return this.problem("forward", {
      transfer: (block, facts) => facts.subtract(this.antLoc.at(block)),
      alongEdge: (from, to, facts) => facts.union(this.earliest.at(this.edge(from, to))),
    });
  }

  later(edge: Edge, delayed: Solution): BitSet {
    return delayed.atExit[edge.from.id].clone().union(this.earliest.at(edge));
  }

  insert(edge: Edge, delayed: Solution): BitSet {
    return this.later(edge, delayed).subtract(delayed.atEntry[edge.to.id]);
  }

  isDeleted(fact: number, block: Block, delayed: Solution): boolean {
    return block.preds.length > 0 && this.antLoc.at(block).has(fact) && !delayed.atEntry[block.id].has(fact);
  }

  private edge(from: Block, to: Block): Edge {
    return this.edgesFrom[from.id][from.succs.indexOf(to)];
  }

  private keepMovableThrough(block: Block, facts: BitSet): BitSet {
    if (this.firstBarriers.has(block)) facts.subtract(this.trapping);
    return facts.subtract(this.altered.at(block));
  }

  private addLocalFacts(fact: number, { model, upward, downward, alteredIn, alteredOn }: Candidate): void {
    if (mayTrap(model)) this.trapping.add(fact);
    for (const instr of upward) {
      const barrier = this.firstBarriers.get(instr.block);
      if (!barrier || barrier === instr || !mayTrap(model)) this.antLoc.toChange(instr.block).add(fact);
      else if (!this.antLoc.at(instr.block).has(fact)) this.pinned.set(instr, barrier);
    }
    for (const block of downward.keys()) this.computed.toChange(block).add(fact);
    for (const block of alteredIn) this.altered.toChange(block).add(fact);
    for (const { from, to } of alteredOn) this.alteredOnEdge.toChange(this.edge(from, to)).add(fact);
  }

  private problem(
    direction: "forward" | "backward",
    rules: Pick<DataflowProblem<Block>, "transfer" | "alongEdge">,
  ): DataflowProblem<Block> {
    return { direction, meet: "intersection", size: this.candidates.length, describe: this.describe, ...rules };
  }
}

function blocksThatReachAnExit(blocks: readonly Block[]): Set<Block> {
  const found = new Set(blocks.filter((block) => block.succs.length === 0));
  for (const block of found) for (const pred of block.preds) found.add(pred);
  return found;
}
