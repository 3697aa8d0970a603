// What the editors of the IR and of machine code share: analyses of the graph, and new blocks on its edges.
import { writable } from "../core/writable.ts";
import { type DominatorTree, dominatorsOf } from "./dominators.ts";
import type { Graph, GraphNode } from "./graph.ts";
import { entriesOf, type Loop, type LoopNest, landingPadOf, loopsOf } from "./loops.ts";

export abstract class GraphEditor<B extends GraphNode<B>> {
  abstract readonly fn: Graph<B> & { readonly names: { label(model: string): string } };
  private cachedDominators: DominatorTree<B> | null = null;
  private cachedLoops: LoopNest<B> | null = null;

  /** Computed again after each change to the CFG, so do not ask between many small ones. */
  get dominators(): DominatorTree<B> {
    this.cachedDominators ??= dominatorsOf(this.fn);
    return this.cachedDominators;
  }

  get loops(): LoopNest<B> {
    this.cachedLoops ??= loopsOf(this.fn, this.dominators);
    return this.cachedLoops;
  }

  /** Puts a block with only a jump on an edge. φs keep their arguments. */
  splitEdge(from: B, to: B, label: string = this.fn.names.label("edge")): B {
    return this.splitPredecessors([from], to, label);
  }

  /** Leads the edges from `sources` to `to` through one new block, with φs where they bring different values. */
  splitPredecessors(sources: readonly B[], to: B, label: string): B {
    const { blocks } = this.fn;
    const link = writable<GraphNode<B>>;
    const after = sources.length === 1 ? sources[0] : blocks[blocks.indexOf(to) - 1];
    const middle = this.addJumpBlock(label, after, sources[0]);
    for (const source of sources) link(source).succs = source.succs.with(source.succs.indexOf(to), middle);
    link(middle).preds = [...sources];
    link(middle).succs = [to];
    const oldPreds = to.preds;
    link(to).preds = oldPreds.with(oldPreds.indexOf(sources[0]), middle).filter((pred) => !sources.includes(pred));
    this.finishSplit(middle, to, oldPreds);
    this.cfgChanged();
    return middle;
  }

  /** Made if need be. `loop` and the loops beside it stay valid, but those around it do not list a new pad. */
  landingPad(loop: Loop<B>): B {
    return landingPadOf(loop) ?? this.splitPredecessors(entriesOf(loop), loop.header, this.fn.names.label("pad"));
  }

  /** A block with no edges yet, listed after `after`. Its jump takes the source span of the end of `origin`. */
  protected abstract addJumpBlock(label: string, after: B, origin: B): B;

  /** Called once `middle` has its edges. It must mend the φs of `to`. */
  protected abstract finishSplit(middle: B, to: B, oldPreds: readonly B[]): void;

  protected cfgChanged(): void {
    this.cachedDominators = null;
    this.cachedLoops = null;
  }
}
