// The interference graph (Chaitin, "Register Allocation and Spilling via Graph Coloring"). A value interferes with all
// that is live where it is defined, except the source of the move that defines it. Registers are precoloured nodes.
import type { Value } from "../../../ir/operand.ts";
import type { Register } from "../../../machine/ir.ts";
import { type Interval, type Partner, registerOf, SPILLED, UNASSIGNED } from "../intervals/interval.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import { NEVER } from "../intervals/ranges.ts";
import { registerName, showInterval } from "../phrases.ts";

export class ColourNode {
  /** The edges it was built with, and those that merging has added. */
  readonly neighbours = new Set<ColourNode>();
  readonly moves: MoveEdge[] = [];
  /** Itself, and the nodes that were merged into it. */
  readonly members: ColourNode[] = [this];
  mergedInto: ColourNode | null = null;
  /** Its neighbours that are still in the graph. */
  degree = 0;

  constructor(
    readonly name: string,
    /** Null for a register. */
    readonly interval: Interval | null,
    public colour: Register,
    /** Infinite if a spill would gain nothing. */
    public cost: number,
  ) {}

  get value(): Value | undefined {
    return this.interval?.value;
  }

  get isPrecoloured(): boolean {
    return this.interval === null;
  }

  /** It is one use of a value that is spilled already. */
  get isTiny(): boolean {
    return this.interval?.life.spilledEverywhere ?? false;
  }

  /** The node that stands for it, after merging. */
  get alias(): ColourNode {
    let node: ColourNode = this;
    while (node.mergedInto) node = node.mergedInto;
    return node;
  }
}

export interface MoveEdge {
  readonly ends: readonly [ColourNode, ColourNode];
  /** How often the copy runs. */
  readonly weight: number;
}

export class InterferenceGraph {
  /** One for each interval that is not spilled, by their start. */
  readonly nodes: ColourNode[];
  /** The most frequent first. */
  readonly moves: MoveEdge[] = [];
  /** Nodes that have been taken out, to be coloured from the top down. */
  readonly stack: ColourNode[] = [];
  private readonly registers = new Map<Register, ColourNode>();
  private readonly byInterval = new Map<Interval, ColourNode>();

  constructor(readonly problem: AllocationProblem) {
    for (const register of problem.pool) {
      this.registers.set(register, new ColourNode(registerName(problem, register), null, register, NEVER));
    }
    for (const interval of problem.intervals()) {
      if (interval.register === SPILLED) continue;
      this.byInterval.set(
        interval,
        new ColourNode(showInterval(interval), interval, interval.register, costOf(interval)),
      );
    }
    this.nodes = [...this.byInterval.values()];
    this.addInterference();
    for (const [interval, node] of this.byInterval) this.addMovesAndRegisters(interval, node);
    this.moves.sort((a, b) => b.weight - a.weight);
  }

  addEdge(a: ColourNode, b: ColourNode): void {
    if (a === b || a.neighbours.has(b)) return;
    a.neighbours.add(b);
    b.neighbours.add(a);
    a.degree++;
    b.degree++;
  }

  /** Makes `gone` a part of `kept`. Edges are the caller's to move. */
  merge(kept: ColourNode, gone: ColourNode): void {
    gone.mergedInto = kept;
    kept.cost += gone.cost;
    for (const member of gone.members) kept.members.push(member);
    for (const move of gone.moves) kept.moves.push(move);
    if (kept.colour !== UNASSIGNED) this.setColour(gone, kept.colour);
  }

  /** Also shows on the intervals. */
  setColour(node: ColourNode, colour: Register): void {
    for (const member of node.members) {
      member.colour = colour;
      if (member.interval) this.problem.place(member.interval, colour);
    }
  }

  /** The registers that no neighbour has, best first. */
  freeColours(node: ColourNode): Register[] {
    const taken: boolean[] = [];
    for (const { colour } of node.neighbours) if (colour >= 0) taken[colour] = true;
    return this.problem.pool.filter((register) => !taken[register]);
  }

  /** Of these colours, the one at the other end of the node's most frequent copy, or else the first. */
  preferredColour(node: ColourNode, colours: readonly Register[]): Register {
    let [best, most] = [colours[0], 0];
    for (const { partner, weight } of node.members.flatMap(({ interval }) => interval?.uses ?? [])) {
      const colour = registerOf(partner);
      if (colour !== null && weight > most && colours.includes(colour)) [best, most] = [colour, weight];
    }
    return best;
  }

  /** Sweeps the positions. At each, ranges end, then ranges start, then definitions meet what is live. */
  private addInterference(): void {
    const [END, START, DEFINE] = [0, 1, 2];
    const events: { at: number; what: number; node: ColourNode; copyOf?: ColourNode }[] = [];
    for (const [interval, node] of this.byInterval) {
      for (const { from, to } of interval.ranges) {
        events.push({ at: from, what: START, node }, { at: to, what: END, node });
        // One part of a split value also gets its contents from reloads.
        if (interval.life.parts.length > 1) events.push({ at: from, what: DEFINE, node });
      }
      for (const { from, defines, partner } of interval.uses) {
        // Of the definitions with a partner, only a move's is late; the others may overwrite their copy.
        if (defines) events.push({ at: from, what: DEFINE, node, copyOf: from % 2 ? this.nodeOf(partner) : undefined });
      }
    }
    const live = new Set<ColourNode>();
    for (const { what, node, copyOf } of events.sort((a, b) => a.at - b.at || a.what - b.what)) {
      if (what === END) live.delete(node);
      else if (what === START) live.add(node);
      else for (const other of live) if (other !== copyOf) this.addEdge(node, other);
    }
  }

  private addMovesAndRegisters(interval: Interval, node: ColourNode): void {
    for (const [register, fixed] of this.registers) {
      if (interval.firstOverlapWith(this.problem.reserved[register]) !== NEVER) this.addEdge(node, fixed);
    }
    for (const { partner, defines, weight } of interval.uses) {
      const other = defines || typeof partner === "number" ? this.nodeOf(partner) : undefined;
      // A tiny interval stays alone, so that there is always a colour for it.
      if (!other || other === node || node.isTiny || other.isTiny) continue;
      const move: MoveEdge = { ends: [node, other], weight };
      for (const list of [this.moves, node.moves, other.moves]) list.push(move);
    }
  }

  private nodeOf(partner: Partner | null): ColourNode | undefined {
    if (partner === null) return undefined;
    if (typeof partner === "number") return this.registers.get(partner);
    return this.byInterval.get(partner.life.partAt(partner.position));
  }
}

/** Its loads and stores if it were spilled, each weighted by how often it runs, which grows tenfold with each loop. */
function costOf({ life, uses, from, to }: Interval): number {
  if (life.spilledEverywhere || (to - from <= 2 && life.needsRegisterAt(from) && life.needsRegisterAt(to - 1)))
    return NEVER;
  return uses.reduce((sum, { weight, defines }) => sum + (life.constant ? (defines ? 0 : weight / 2) : weight), 0);
}
