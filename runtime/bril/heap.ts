// The memory of a Bril program that runs as it is written. Every access is checked, as brili checks it.
import { counted, onLine } from "../../compiler/core/words.ts";
import type { BrilInstr } from "../../compiler/languages/bril/bril.ts";
import { crash, TRAPS, trap } from "../vm/end.ts";

/** What `undef` makes. */
export const UNDEF = Symbol("undef");

/** A bool is 0 or 1, and a char is its code. */
export type BrilValue = bigint | Pointer | typeof UNDEF;

export interface Pointer {
  readonly block: CheckedBlock;
  readonly offset: bigint;
}

export interface CheckedBlock {
  readonly size: number;
  cells: (BrilValue | undefined)[];
  readonly madeBy: BrilInstr;
  readonly madeIn: string;
  freedBy: BrilInstr | null;
}

/** What the records of a block take of the host's heap, in cells. */
const OVERHEAD = 8;
/** V8 keeps a longer array as a hash table. */
const LONGEST_ARRAY = 2 ** 25;

/** `name` is the variable that holds the pointer, for messages. */
export class CheckedHeap {
  readonly unfreed = new Set<CheckedBlock>();

  constructor(private room: number) {}

  allocate(count: bigint, madeBy: BrilInstr, madeIn: string): Pointer {
    if (count <= 0n) trap(TRAPS.size);
    const size = Number(count);
    if (size + OVERHEAD > this.room || size > LONGEST_ARRAY) trap(TRAPS.memory);
    this.room -= size + OVERHEAD;
    const block = { size, cells: new Array(size), madeBy, madeIn, freedBy: null };
    this.unfreed.add(block);
    return { block, offset: 0n };
  }

  free({ block, offset }: Pointer, name: string, instr: BrilInstr): void {
    if (block.freedBy) crash(`${name} is freed twice: its block was already freed${onLine(block.freedBy)}`);
    if (offset !== 0n)
      crash(`${name} points to cell ${offset} of its block, and only the start of a block can be freed`);
    block.freedBy = instr;
    block.cells = [];
    this.unfreed.delete(block);
    this.room += block.size + OVERHEAD;
  }

  load(pointer: Pointer, name: string): BrilValue {
    const value = pointer.block.cells[cellOf(pointer, name)];
    return (
      value ?? crash(`${name} points to uninitialized data: nothing was stored in cell ${pointer.offset} of its block`)
    );
  }

  store(pointer: Pointer, name: string, value: BrilValue): void {
    pointer.block.cells[cellOf(pointer, name)] = value;
  }
}

function cellOf({ block, offset }: Pointer, name: string): number {
  const cell = Number(offset);
  if (block.freedBy) crash(`${name} points into a block that was freed${onLine(block.freedBy)}`);
  if (cell < 0 || cell >= block.size)
    crash(
      `${name} is out of bounds: it points to cell ${offset} of the ${counted(block.size, "cell")} allocated${onLine(block.madeBy)}`,
    );
  return cell;
}
