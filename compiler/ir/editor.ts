// The one way to change the IR. It keeps uses, edges and φs in step, drops analyses that an edit outdates,
// and tells the journal what happened. An editor lives for one pass over one function.
import { invariant } from "../core/invariant.ts";
import { NO_SPAN, type Span } from "../core/source.ts";
import { writable } from "../core/writable.ts";
import { reversePostorder } from "../graph/graph.ts";
import { InstrEditor, place } from "./instr-editor.ts";
import {
  type Block,
  type BodyInstr,
  instrsOfBlock,
  type Phi,
  phiArg,
  type Terminator,
  type TerminatorDraft,
} from "./ir.ts";
import type { Operand } from "./operand.ts";
import { sameOperand } from "./operand.ts";
import type { CompareOp } from "./operators.ts";

const JUMP: TerminatorDraft = { op: "jump", results: [], args: [] };
const UNREACHABLE: TerminatorDraft = { op: "unreachable", results: [], args: [] };

export class Editor extends InstrEditor {
  /** A new block that ends in `unreachable`, listed after `after` or else last. Get its label from `fn.names`. */
  addBlock(label: string, after?: Block): Block {
    const { names, blocks } = writable(this.fn);
    const block = new BasicBlock(names.blockCount++, label, UNREACHABLE, names.instrCount++, NO_SPAN);
    blocks.splice(after ? blocks.lastIndexOf(after) + 1 : blocks.length, 0, block);
    this.cfgChanged();
    return block;
  }

  /**
   * Gives a block a new terminator, under the id of the old one. Lost successors drop their φ arguments for it;
   * for new successors, the caller must follow with `setPhiArg`.
   */
  terminate(block: Block, draft: TerminatorDraft, succs: readonly Block[], span: Span = block.terminator.span): void {
    const old = block.terminator;
    const terminator = place(draft, old.id, span, block);
    this.retarget(block, succs);
    writable(block).terminator = terminator;
    this.exchanged(old, terminator, old.op === "unreachable" ? "created" : "changed");
  }

  jump(block: Block, to: Block, span?: Span): void {
    this.terminate(block, JUMP, [to], span);
  }

  /** Becomes a jump if both targets are the same. */
  branch(block: Block, test: CompareOp, args: [Operand, Operand], yes: Block, no: Block, span?: Span): void {
    if (yes === no) this.jump(block, yes, span);
    else this.terminate(block, { op: "branch", test, results: [], args }, [yes, no], span);
  }

  /** Moves the edge `from → to` to `target`. A branch already going there becomes a jump. φs: as for `terminate`. */
  redirect(from: Block, to: Block, target: Block): void {
    if (to !== target && from.succs.includes(target)) {
      this.jump(from, target);
      return;
    }
    this.retarget(from, substituted(from.succs, to, target));
    this.record("changed", from.terminator);
  }

  /** Moves `first` and all after it to a new block, which the old one jumps to. */
  splitBlock(first: BodyInstr | Terminator, label: string): Block {
    const { block } = first;
    const rest = this.addBlock(label, block);
    const spare = rest.terminator;
    const start = first === block.terminator ? block.body.length : block.body.indexOf(first as BodyInstr);
    moveTail(block, start, rest);
    writable(block).terminator = place(UNREACHABLE, spare.id, first.span, block);
    this.jump(block, rest);
    return rest;
  }

  /** Appends to `block` its only successor, which has no other predecessor. */
  mergeSuccessor(block: Block): void {
    const [next] = block.succs;
    invariant(block.succs.length === 1 && next.preds.length === 1 && next !== block, "these blocks cannot be merged");
    for (const phi of [...next.phis]) this.replace(phi, phiArg(phi, block));
    this.deleted(block.terminator);
    moveTail(next, 0, block);
    const { blocks } = writable(this.fn);
    blocks.splice(blocks.indexOf(next), 1);
    writable(next).preds = [];
    this.cfgChanged();
  }

  /** Deletes blocks that no remaining block goes to. */
  removeBlocks(dead: readonly Block[]): void {
    for (const block of dead) for (const instr of instrsOfBlock(block)) this.deleted(instr);
    const gone = new Set(dead);
    for (const block of dead) {
      for (const to of block.succs) if (!gone.has(to)) this.removeEdge(block, to);
      writable(block).preds = [];
    }
    writable(this.fn).blocks = this.fn.blocks.filter((block) => !gone.has(block));
    this.cfgChanged();
  }

  /** Returns the blocks that it deleted. */
  removeUnreachable(): Block[] {
    const order = reversePostorder(this.fn);
    if (order.length === this.fn.blocks.length) return [];
    const reached = new Set(order);
    const dead = this.fn.blocks.filter((block) => !reached.has(block));
    this.removeBlocks(dead);
    return dead;
  }

  /** Puts a new entry before the old one, which may then have predecessors. */
  addEntry(label: string, span?: Span): void {
    const others = [...this.fn.blocks];
    const entry = this.addBlock(this.fn.names.claimLabel(label));
    this.jump(entry, others[0], span);
    this.reorder([entry, ...others]);
  }

  /** Lists the same blocks in another order. The first is the entry. */
  reorder(blocks: readonly Block[]): void {
    invariant(blocks.length === this.fn.blocks.length, "a new order must keep every block");
    writable(this.fn).blocks = [...blocks];
    this.cfgChanged();
  }

  protected addJumpBlock(label: string, after: Block, origin: Block): Block {
    const block = this.addBlock(label, after);
    writable(block).terminator = place(JUMP, block.terminator.id, origin.terminator.span, block);
    return block;
  }

  protected finishSplit(middle: Block, to: Block): void {
    const sources = middle.preds;
    this.created(middle.terminator);
    for (const phi of to.phis) {
      if (sources.length === 1) {
        writable(phi).from = substituted(phi.from, sources[0], middle);
        continue;
      }
      const [first, ...others] = sources.map((source) => phiArg(phi, source));
      const merged = others.every((arg) => sameOperand(arg, first))
        ? first
        : this.addPhi(middle, this.fn.names.like(phi.results[0]), (pred) => phiArg(phi, pred), phi.span).results[0];
      for (const source of sources) this.removePhiArg(phi, source);
      this.setPhiArg(phi, middle, merged);
    }
  }

  protected override cfgChanged(): void {
    super.cfgChanged();
    this.touch();
  }

  private retarget(block: Block, succs: readonly Block[]): void {
    for (const to of block.succs) if (!succs.includes(to)) this.removeEdge(block, to);
    for (const to of succs) if (!block.succs.includes(to)) writable(to).preds.push(block);
    writable(block).succs = [...succs];
    this.cfgChanged();
  }

  private removeEdge(from: Block, to: Block): void {
    writable(to).preds = to.preds.filter((pred) => pred !== from);
    for (const phi of to.phis) this.removePhiArg(phi, from);
  }
}

/** Starts with a terminator alone. It is a class because a block and its terminator refer to each other. */
export class BasicBlock implements Block {
  readonly kind = "block";
  phis: Phi[] = [];
  body: BodyInstr[] = [];
  terminator: Terminator;
  preds: Block[] = [];
  succs: Block[] = [];

  constructor(
    readonly id: number,
    readonly label: string,
    terminator: TerminatorDraft,
    instrId: number,
    span: Span,
  ) {
    this.terminator = place(terminator, instrId, span, this);
  }
}

function substituted(blocks: readonly Block[], old: Block, by: Block): Block[] {
  return blocks.map((block) => (block === old ? by : block));
}

function renamePredecessor(block: Block, old: Block, by: Block): void {
  writable(block).preds = substituted(block.preds, old, by);
  for (const phi of block.phis) writable(phi).from = substituted(phi.from, old, by);
}

/** Moves the body from `start` on, the terminator and the outgoing edges to the end of `to`. */
function moveTail(from: Block, start: number, to: Block): void {
  for (const instr of writable(from).body.splice(start)) {
    writable(instr).block = to;
    writable(to).body.push(instr);
  }
  writable(from.terminator).block = to;
  writable(to).terminator = from.terminator;
  writable(to).succs = [...from.succs];
  writable(from).succs = [];
  for (const succ of to.succs) renamePredecessor(succ, from, to);
}
