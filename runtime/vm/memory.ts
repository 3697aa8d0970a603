// The address space: the heap, and the stack that machine code uses. Every access is checked.
import { lastAtMost } from "../../compiler/core/sorted.ts";
import { counted } from "../../compiler/core/words.ts";
import { addressIn, type Bytecode, type LoadedGlobal, POISON, Region } from "./bytecode.ts";
import { crash, TRAPS } from "./end.ts";
import { Heap } from "./heap.ts";
import type { Layouts } from "./layouts.ts";
import { Words } from "./words.ts";

const HEAP_START = addressIn(Region.heap, 0);
/** The stack grows down from here, so its words are kept in reverse. */
export const STACK_END = addressIn(Region.stack + 1, 0);
export const STACK_LIMIT_WORDS = 2 ** 27;
/** No frame is this large, so an access that far below all earlier ones is wild. */
const STACK_REACH_WORDS = 2 ** 20;
/** An address this close to the poison was most likely computed from it. */
const NEAR_POISON = 1n << 32n;

export function showAddress(address: bigint): string {
  return `0x${BigInt.asUintN(64, address).toString(16)}`;
}

export function heapAddress(word: number): bigint {
  return HEAP_START + BigInt(8 * word);
}

export class Memory {
  readonly heap: Heap;
  readonly stack = new Words(0, STACK_LIMIT_WORDS, TRAPS.stack);
  readonly readOnlyWords: number;
  readonly layouts: Layouts;

  constructor(program: Bytecode, limitBytes: number, cells: () => Int32Array) {
    this.heap = new Heap(program.data, limitBytes, () => [cells(), this.stack.halves]);
    this.readOnlyWords = program.readOnlyWords;
    this.layouts = program.layouts;
  }

  load(address: bigint): bigint {
    const onStack = this.reachStack(address);
    if (onStack !== null) return this.stack.wide[onStack];
    return this.heap.words.wide[this.heapWord(address, 1) ?? wild("load from", address)];
  }

  store(address: bigint, value: bigint): void {
    const onStack = this.reachStack(address);
    if (onStack !== null) this.stack.wide[onStack] = value;
    else this.heap.words.wide[this.writableWord(address, 1)] = value;
  }

  /** For looking: it changes nothing, and gives null for a wild address. */
  peek(address: bigint): bigint | null {
    const word = this.heapWord(address, 1);
    return word === null ? (this.stack.wide[stackWord(address) ?? -1] ?? null) : this.heap.words.wide[word];
  }

  /** A view of an array's cells, good until the next allocation; null if there can be no array at the address. */
  peekArray(array: bigint): BigInt64Array | null {
    const header = this.heapWord(array - 8n, 1);
    if (header === null) return null;
    const length = Number(this.heap.words.wide[header]);
    if (length < 0 || header + length >= this.heap.top) return null;
    return this.heap.words.wide.subarray(header + 1, header + 1 + length);
  }

  cellsOf(array: bigint): BigInt64Array {
    const cells = this.peekArray(array) ?? wild("array at", array);
    this.heap.work += cells.length;
    return cells;
  }

  /** The address of a zeroed block. */
  allocate(bytes: bigint, traced: boolean): bigint {
    return heapAddress(this.heap.allocate(Math.ceil(Number(BigInt.asUintN(64, bytes)) / 8), traced));
  }

  allocatePinned(words: bigint): bigint {
    const start = this.heap.allocate(Number(words), false);
    this.heap.pinned.add(start);
    return heapAddress(start);
  }

  /** Leaves a pinned block to the collector. */
  unpin(address: bigint): void {
    if (!this.heap.pinned.delete(this.heapWord(address, 1) ?? -1))
      crash(`free of ${showAddress(address)}, where no allocated block starts`);
  }

  /** The position of the first cell. */
  newArray(length: number, traced: boolean): number {
    const header = this.heap.allocate(length < 0 ? -1 : length + 1, traced);
    this.heap.words.halves[2 * header] = length;
    return header + 1;
  }

  arrayOf(cells: readonly number[]): bigint {
    const first = this.newArray(cells.length, false);
    const { halves } = this.heap.words;
    for (let k = 0; k < cells.length; k++) halves[2 * (first + k)] = cells[k];
    return heapAddress(first);
  }

  copy(to: bigint, from: bigint, bytes: bigint): void {
    if (bytes === 0n) return;
    if (bytes < 0n || bytes % 8n !== 0n) crash(`cannot copy ${bytes} bytes: that is not a number of words`);
    const count = Number(bytes / 8n);
    const source = this.heapWord(from, count) ?? wild(`copy of ${bytes} bytes from`, from);
    this.heap.words.wide.copyWithin(this.writableWord(to, count), source, source + count);
    this.heap.work += count;
  }

  private heapWord(address: bigint, count: number): number | null {
    const word = Number(address - HEAP_START) / 8;
    return Number.isInteger(word) && word >= 0 && word + count <= this.heap.top ? word : null;
  }

  private writableWord(address: bigint, count: number): number {
    const word = this.heapWord(address, count) ?? wild("store to", address);
    if (word < this.readOnlyWords) crash(`store to the read-only address ${showAddress(address)}`);
    return word;
  }

  private reachStack(address: bigint): number | null {
    const word = stackWord(address);
    if (word === null || word > this.stack.wide.length + STACK_REACH_WORDS) return null;
    this.stack.reserve(word + 1);
    return word;
  }
}

function stackWord(address: bigint): number | null {
  const word = Number(STACK_END - address) / 8 - 1;
  return Number.isInteger(word) && word >= 0 ? word : null;
}

/** Unused words after each global, so that an access just outside one does not land in the next. */
export const GAP_WORDS = 16;

export function outside({ name, bytes }: LoadedGlobal, isStore: boolean): string {
  return `${isStore ? "store" : "load"} outside ${name}, which has ${counted(Number(bytes / 8n), "word")}`;
}

/** Crashes at an address in a gap, and names the nearer global. */
export function checkData(globals: readonly LoadedGlobal[], address: bigint, isStore: boolean): void {
  const reach = BigInt(4 * GAP_WORDS);
  const near = globals[lastAtMost(globals, Number(address + reach), (global) => Number(global.address))];
  if (near && (address < near.address || address >= near.address + near.bytes)) crash(outside(near, isStore));
}

export function wild(access: string, address: bigint): never {
  const poisoned = address > POISON - NEAR_POISON && address < POISON + NEAR_POISON;
  const hint = poisoned ? ", which comes from a clobbered register" : address % 8n ? ", which is not aligned" : "";
  return crash(`${access} the wild address ${showAddress(address)}${hint}`);
}
