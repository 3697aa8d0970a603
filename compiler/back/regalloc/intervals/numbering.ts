// Lays a function's blocks in a line and numbers their instructions, as Wimmer and Franz do.
// Also says how often each position runs, which is what makes one spill dearer than another.
import type { DominatorTree } from "../../../graph/dominators.ts";
import { type Frequencies, TRIPS } from "../../../graph/frequencies.ts";
import type { Loop, LoopNest } from "../../../graph/loops.ts";
import type { LiveRange } from "../../../machine/allocation.ts";
import type { MachineEditor } from "../../../machine/editor.ts";
import type { MachineBlock, MachineInstr } from "../../../machine/ir.ts";
import { orderBlocks } from "./block-order.ts";
import { NEVER } from "./ranges.ts";

interface LoopSpan extends LiveRange {
  readonly header: MachineBlock;
  readonly parent: LoopSpan | null;
  /** Where its slow paths start, or else its end. */
  readonly slowPathsFrom: number;
  /** How often it is entered. */
  readonly entries: number;
}

/** The early moment of the instruction at `position`. Moves can go only just before such a moment. */
export function gapOf(position: number): number {
  return position & ~1;
}

export class Numbering {
  readonly dominators: DominatorTree<MachineBlock>;
  readonly blocks: readonly MachineBlock[];
  /** By block id. */
  readonly blockRanges: LiveRange[] = [];
  /** By instruction id. */
  readonly positions: Int32Array;
  private readonly nest: LoopNest<MachineBlock>;
  private readonly slowPaths: ReadonlySet<MachineBlock>;
  private readonly spans = new Map<Loop<MachineBlock> | null, LoopSpan>();
  private readonly frequencies: Frequencies<MachineBlock>;
  /** By half a position. */
  private readonly owners: MachineBlock[] = [];

  constructor({ fn, dominators, loops, frequencies }: MachineEditor) {
    this.dominators = dominators;
    this.nest = loops;
    const unreachable = fn.blocks.filter((block) => !this.dominators.dominates(fn.blocks[0], block));
    const { blocks, slowPaths } = orderBlocks(this.dominators, this.nest);
    this.blocks = blocks.concat(unreachable);
    this.slowPaths = slowPaths;
    this.positions = new Int32Array(fn.names.instrCount).fill(-1);
    this.frequencies = frequencies;
    for (const block of this.blocks) this.number(block);
    for (const loop of this.nest.all.toReversed()) this.measure(loop);
  }

  start(block: MachineBlock): number {
    return this.blockRanges[block.id].from;
  }

  end(block: MachineBlock): number {
    return this.blockRanges[block.id].to;
  }

  blockAt(position: number): MachineBlock {
    return this.owners[position >> 1];
  }

  /** Null at a block's label. */
  instrAt(position: number): MachineInstr | null {
    const block = this.blockAt(position);
    const index = ((position - this.start(block)) >> 1) - 1;
    return index < 0 ? null : block.instrs[index];
  }

  isLabel(position: number): boolean {
    return this.start(this.blockAt(position)) === position;
  }

  /** The innermost loop around a position. */
  loopAt(position: number): LoopSpan | null {
    return this.spans.get(this.nest.loopOf(this.blockAt(position))) ?? null;
  }

  leavesLoop(from: MachineBlock, to: MachineBlock): boolean {
    return this.nest.loopOf(from)?.blocks.has(to) === false;
  }

  /** Runs for each call of the function. */
  frequency(block: MachineBlock): number {
    return this.frequencies.of(block);
  }

  frequencyAt(position: number): number {
    return this.frequency(this.blockAt(position));
  }

  edgeFrequency(from: MachineBlock, to: MachineBlock): number {
    return this.frequencies.ofEdge(from, to);
  }

  private number(block: MachineBlock): void {
    const from = 2 * this.owners.length;
    this.owners.push(block);
    for (const phi of block.phis) this.positions[phi.id] = from;
    for (const instr of block.instrs) this.positions[instr.id] = 2 * (this.owners.push(block) - 1);
    this.blockRanges[block.id] = { from, to: 2 * this.owners.length };
  }

  private measure(loop: Loop<MachineBlock>): void {
    let [to, firstSlow] = [0, NEVER];
    for (const block of loop.blocks) {
      to = Math.max(to, this.end(block));
      if (this.slowPaths.has(block) && this.nest.loopOf(block) === loop)
        firstSlow = Math.min(firstSlow, this.start(block));
    }
    const { header, parent } = loop;
    this.spans.set(loop, {
      from: this.start(header),
      to,
      header,
      slowPathsFrom: Math.min(firstSlow, to),
      entries: this.frequency(header) / TRIPS,
      parent: this.spans.get(parent) ?? null,
    });
  }
}
