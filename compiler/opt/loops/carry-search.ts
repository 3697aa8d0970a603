// Which loads of a loop read a cell that the trip before stored or loaded, and what the cell holds as that trip ends.
import { differentWords, type LinearAddress, linearAddressOf, sameWord } from "../../analysis/alias/addresses.ts";
import type { Aliases } from "../../analysis/alias/alias.ts";
import { footprintsOverlap } from "../../analysis/alias/regions.ts";
import { bodyOf, isDefinedOutside, isWriter, stepOf, type Writer } from "../../analysis/loops/loop-analysis.ts";
import { entryFor } from "../../core/maps.ts";
import { reachableFrom } from "../../graph/graph.ts";
import type { Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import { isAccess } from "../../ir/effects.ts";
import type { Access, Block, Load } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";

/** Why no access is found to feed a load. */
export type Unmatched = "any-address" | "base-varies" | "no-stride" | "other-cells";

/** `source` stores or loads the cell that `load` will read on the next trip. */
export interface SharedCell {
  readonly load: Load;
  readonly source: Access;
  readonly now: LinearAddress;
  readonly next: LinearAddress;
}

/** A cell's value at the end of the blocks that touch it. */
export type HeldValues = Map<Block, Operand>;

export class ReuseFinder {
  private readonly latch: Block;
  private readonly addresses = new Map<Operand, LinearAddress>();
  /** Stores first: they have the newest value. */
  private readonly accesses: readonly Access[];

  constructor(
    private readonly edit: Editor,
    private readonly aliases: Aliases,
    private readonly loop: Loop<Block>,
  ) {
    [this.latch] = loop.latches;
    const body = bodyOf(loop);
    this.accesses = [...body.filter((instr) => instr.op === "store"), ...body.filter((instr) => instr.op === "load")];
  }

  match(load: Load): SharedCell | Unmatched {
    if (load.alias === "any") return "any-address";
    const now = this.addressOf(load);
    if (!isDefinedOutside(this.edit, this.loop, now.base)) return "base-varies";
    const stride = now.index && this.strideOf(now.index);
    if (!stride) return "no-stride";
    const next = { ...now, offset: BigInt.asIntN(64, now.offset + stride * now.scale) };
    const source = this.accesses.find((candidate) => candidate !== load && this.touches(candidate, load, next));
    return source ? { load, source, now, next } : "other-cells";
  }

  /** What the load will read on the next trip, or else why that is unknown. */
  valuesOf({ load, now, next }: SharedCell): HeldValues | Writer | "some-trips" {
    return this.overwriterBefore(load, now) ?? this.follow(load, next);
  }

  /** Searches back to the top of the trip. An irreducible cycle may lead back into the load's own block. */
  private overwriterBefore(load: Load, cell: LinearAddress): Writer | undefined {
    const { block } = load;
    const within = (to: Block): readonly Block[] => (to === this.loop.header ? [] : to.preds);
    const above = reachableFrom(within(block), within);
    return [...block.body.slice(0, block.body.indexOf(load)), ...[...above].flatMap(({ body }) => body)]
      .filter(isWriter)
      .find((writer) => this.mayWrite(writer, load, cell));
  }

  /** Follows the cell down the body. Returns what is known of it, or else why it is unknown at the end. */
  private follow(load: Load, cell: LinearAddress): HeldValues | Writer | "some-trips" {
    const held = new Map<Block, Operand>();
    const known = new Set<Block>();
    let reason: Writer | "some-trips" = "some-trips";
    for (const block of this.loop.blocks) {
      if (block !== this.loop.header && block.preds.every((pred) => known.has(pred))) known.add(block);
      for (const instr of block.body) {
        if (isAccess(instr) && this.touches(instr, load, cell)) {
          held.set(block, instr.op === "load" ? instr.results[0] : instr.args[1]);
          known.add(block);
        } else if (isWriter(instr) && this.mayWrite(instr, load, cell)) {
          if (known.delete(block)) reason = instr;
        }
      }
    }
    return known.has(this.latch) ? held : reason;
  }

  private touches(access: Access, load: Load, cell: LinearAddress): boolean {
    return access.alias === load.alias && sameWord(this.addressOf(access), cell);
  }

  /** `cell` is one that `load` reads on this trip or the next. */
  private mayWrite(writer: Writer, load: Load, cell: LinearAddress): boolean {
    const { aliases } = this;
    if (writer.op === "call") return aliases.mayWrite(writer, load);
    const mayMeet = footprintsOverlap(aliases.footprintOf(writer), aliases.footprintOf(load));
    return mayMeet && !differentWords(this.addressOf(writer), cell);
  }

  /** What each trip adds to a counter, or to its sum with something invariant. */
  private strideOf(index: Operand, mayBeSum = true): bigint | null {
    const instr = this.edit.definitionOf(index);
    if (instr?.op === "phi" && instr.block === this.loop.header) {
      const step = stepOf(this.edit, this.loop, instr, this.latch);
      return step?.kind === "const" ? step.value : null;
    }
    if (instr?.op !== "add" || !mayBeSum) return null;
    const varying = instr.args.filter((arg) => !isDefinedOutside(this.edit, this.loop, arg));
    return varying.length === 1 ? this.strideOf(varying[0], false) : null;
  }

  private addressOf({ args: [address] }: Access): LinearAddress {
    return entryFor(this.addresses, address, () => linearAddressOf(this.edit, address));
  }
}
