// George and Appel, "Iterated Register Coalescing", with the worklists of Appel's "Modern Compiler Implementation".
// Takes nodes out of the graph while that is sure to leave them a colour, and merges the ends of a move only where
// that cannot cause a spill. Ensures that every node has a colour or is spilled.
// Unlike the book, it tries George's test on any two nodes before Briggs's, and `select` prefers the colour at the
// other end of a move. A spill rewrites intervals, not code: see `spill-everywhere.ts`.
import type { Choose, Overruled } from "../../../core/chooser.ts";
import { expose, type Steps } from "../../../core/step.ts";
import { NEVER } from "../intervals/ranges.ts";
import type { RoundEvent } from "./colouring.ts";
import type { ColourNode, InterferenceGraph, MoveEdge } from "./graph.ts";

export type CoalescingTest = "Briggs" | "George";

export type IrcEvent =
  | RoundEvent
  | { kind: "simplify"; node: ColourNode; degree: number }
  | { kind: "coalesce"; kept: ColourNode; gone: ColourNode; test: CoalescingTest }
  | { kind: "constrained" | "postpone"; ends: ColourNode[] }
  | ({ kind: "candidate"; node: ColourNode } & Overruled)
  | { kind: "freeze" | "spill"; node: ColourNode };

/** Where any of several nodes would do, and a student may say which. */
export interface NodeChoice {
  readonly state: Coalescer;
  readonly kind: "simplify" | "candidate";
}

type Colouring = Steps<IrcEvent, Coalescer>;

/** A set that hands out its newest member in constant time. */
class Worklist<T> implements Iterable<T> {
  private readonly members = new Set<T>();
  private readonly order: T[] = [];

  add(item: T): void {
    this.members.add(item);
    this.order.push(item);
  }

  has(item: T): boolean {
    return this.members.has(item);
  }

  delete(item: T): boolean {
    return this.members.delete(item);
  }

  newest(): T | undefined {
    const { order } = this;
    while (order.length > 0 && !this.members.has(order[order.length - 1])) order.pop();
    return order.at(-1);
  }

  take(): T | undefined {
    const item = this.newest();
    if (item !== undefined) this.members.delete(item);
    return item;
  }

  [Symbol.iterator](): Iterator<T> {
    return this.members.values();
  }
}

export class Coalescer {
  /** Of low degree, and in no move. */
  readonly toSimplify = new Worklist<ColourNode>();
  /** Of low degree, but in a move that may yet be coalesced. */
  readonly toFreeze = new Worklist<ColourNode>();
  /** Of significant degree: K or more. */
  readonly toSpill = new Set<ColourNode>();
  readonly toCoalesce = new Worklist<MoveEdge>();
  /** Moves that were not safe to coalesce, and wait for a degree to drop. */
  readonly postponed = new Set<MoveEdge>();
  readonly k: number;
  private readonly removed = new Set<ColourNode>();

  constructor(
    readonly graph: InterferenceGraph,
    private readonly choose?: Choose<NodeChoice, ColourNode>,
  ) {
    this.k = graph.colours.length;
    for (const move of graph.moves.toReversed()) this.toCoalesce.add(move);
    for (const node of graph.nodes) {
      if (this.isSignificant(node)) this.toSpill.add(node);
      else (this.isMoveRelated(node) ? this.toFreeze : this.toSimplify).add(node);
    }
  }

  *run(round: number): Colouring {
    yield expose(this);
    yield { kind: "build", round };
    for (let event = this.next(); event; event = this.next()) yield event;
    yield* this.select();
  }

  protected next(): IrcEvent | null {
    // A move whose ends are one node already is no step, but it may free that node.
    return this.simplify() ?? this.coalesce() ?? this.simplify() ?? this.freeze() ?? this.selectSpill();
  }

  protected simplify(): IrcEvent | null {
    let node = this.toSimplify.newest();
    if (!node) return null;
    // A node of significant degree has just been chosen, as the one to risk.
    if (this.choose && !this.isSignificant(node)) node = this.choose({ state: this, kind: "simplify" }, node);
    this.toSimplify.delete(node);
    this.graph.stack.push(node);
    this.removed.add(node);
    for (const neighbour of this.adjacent(node)) this.decrementDegree(neighbour);
    return { kind: "simplify", node, degree: node.degree };
  }

  protected coalesce(): IrcEvent | null {
    for (let move = this.toCoalesce.take(); move; move = this.toCoalesce.take()) {
      const [a, b] = move.ends.map((end) => end.alias);
      const keepsB = b.isPrecoloured || (!a.isPrecoloured && b.members.length > a.members.length);
      const [kept, gone] = keepsB ? [b, a] : [a, b];
      if (kept === gone) {
        this.release(kept);
        continue;
      }
      if (gone.isPrecoloured || kept.neighbours.has(gone)) {
        this.release(kept);
        this.release(gone);
        return { kind: "constrained", ends: [kept, gone] };
      }
      const test = this.testThatAllows(kept, gone);
      if (!test) {
        this.postponed.add(move);
        return { kind: "postpone", ends: [kept, gone] };
      }
      this.combine(kept, gone);
      this.release(kept);
      return { kind: "coalesce", kept, gone, test };
    }
    return null;
  }

  protected testThatAllows(kept: ColourNode, gone: ColourNode): CoalescingTest | null {
    if (this.againstGeorge(kept, gone).length === 0) return "George";
    return !kept.isPrecoloured && this.againstBriggs(kept, gone).size < this.k ? "Briggs" : null;
  }

  /** George allows no neighbour of `gone` that is of significant degree and would be new to `kept`. */
  againstGeorge(kept: ColourNode, gone: ColourNode): ColourNode[] {
    return this.adjacent(gone).filter(
      (other) =>
        this.isSignificant(other) && !other.neighbours.has(kept) && !(other.isPrecoloured && kept.isPrecoloured),
    );
  }

  /** Briggs allows the merged node fewer than K neighbours of significant degree. The count stops at `most`. */
  againstBriggs(a: ColourNode, b: ColourNode, most = this.k): Set<ColourNode> {
    const significant = new Set<ColourNode>();
    for (const node of [a, b]) {
      for (const other of node.neighbours) {
        // A neighbour of both would lose an edge.
        const drops =
          other.degree === this.k && !other.isPrecoloured && a.neighbours.has(other) && b.neighbours.has(other);
        if (this.removed.has(other) || !this.isSignificant(other) || drops) continue;
        if (significant.add(other).size >= most) return significant;
      }
    }
    return significant;
  }

  private combine(kept: ColourNode, gone: ColourNode): void {
    this.toFreeze.delete(gone);
    this.toSpill.delete(gone);
    this.removed.add(gone);
    this.graph.merge(kept, gone);
    this.enableMoves(gone);
    for (const neighbour of this.adjacent(gone)) {
      this.graph.addEdge(neighbour, kept);
      this.decrementDegree(neighbour);
    }
    if (this.isSignificant(kept) && this.toFreeze.delete(kept)) this.toSpill.add(kept);
  }

  private freeze(): IrcEvent | null {
    const node = this.toFreeze.take();
    if (!node) return null;
    this.toSimplify.add(node);
    this.freezeMoves(node);
    return { kind: "freeze", node };
  }

  /** Optimistic, as in Briggs's allocator: the node is only spilled if `select` finds no colour for it. */
  protected selectSpill(): IrcEvent | null {
    let node: ColourNode | null = null;
    for (const other of this.toSpill) if (!node || other.cost / other.degree < node.cost / node.degree) node = other;
    if (!node) return null;
    if (this.choose && node.cost !== NEVER) node = this.choose({ state: this, kind: "candidate" }, node);
    this.toSpill.delete(node);
    this.toSimplify.add(node);
    this.freezeMoves(node);
    return { kind: "candidate", node };
  }

  private *select(): Colouring {
    const { graph } = this;
    for (let node = graph.stack.pop(); node; node = graph.stack.pop()) {
      const colours = graph.freeColours(node);
      if (colours.length === 0) {
        graph.uncoloured.push(node);
        yield { kind: "spill", node };
      } else {
        graph.setColour(node, graph.preferredColour(node, colours));
        yield { kind: "assign", node, choices: colours.length };
      }
    }
  }

  protected freezeMoves(node: ColourNode): void {
    for (const move of node.moves) {
      if (this.postponed.delete(move)) for (const end of move.ends) this.release(end.alias);
    }
  }

  private decrementDegree(node: ColourNode): void {
    node.degree--;
    if (this.isSignificant(node) || !this.toSpill.delete(node)) return;
    for (const freed of [node, ...this.adjacent(node)]) if (!freed.isPrecoloured) this.enableMoves(freed);
    (this.isMoveRelated(node) ? this.toFreeze : this.toSimplify).add(node);
  }

  private enableMoves(node: ColourNode): void {
    for (const move of node.moves) if (this.postponed.delete(move)) this.toCoalesce.add(move);
  }

  /** A node of low degree whose last move is settled can be simplified. */
  private release(node: ColourNode): void {
    if (!this.toFreeze.has(node) || this.isMoveRelated(node)) return;
    this.toFreeze.delete(node);
    this.toSimplify.add(node);
  }

  /** Forgets settled moves as it goes, so that a node that has absorbed thousands stays quick. */
  private isMoveRelated({ moves }: ColourNode): boolean {
    for (let last = moves.at(-1); last; last = moves.at(-1)) {
      if (this.toCoalesce.has(last) || this.postponed.has(last)) return true;
      moves.pop();
    }
    return false;
  }

  private isSignificant(node: ColourNode): boolean {
    return node.isPrecoloured || node.degree >= this.k;
  }

  adjacent(node: ColourNode): ColourNode[] {
    return [...node.neighbours].filter((other) => !this.removed.has(other));
  }
}
