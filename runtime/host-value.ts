// Values that outlive a run. An array stays in the heap of the run that made it, and the next run gets a copy, so
// that a run which fails changes nothing.
import { entryFor } from "../compiler/core/maps.ts";
import type { Type } from "../compiler/ir/source-type.ts";
import { parameterCell } from "./vm/bytecode.ts";
import { heapAddress, type Memory } from "./vm/memory.ts";
import { codePointsOf } from "./vm/streams.ts";
import type { Vm } from "./vm/vm.ts";

interface KeptArray {
  readonly memory: Memory;
  readonly address: bigint;
  readonly element: Type;
}

/** A bool is 0 or 1. */
export type HostValue = bigint | KeptArray;

export function exportValues(memory: Memory, words: readonly bigint[], types: readonly Type[]): HostValue[] {
  return words.map((word, k) => {
    const type = types[k];
    return type.kind === "array" ? { memory, address: word, element: type.element } : word;
  });
}

/** Gives `main` its arguments, through the start-up code. */
export function passStrings(vm: Vm, texts: readonly string[]): void {
  const { memory } = vm;
  const first = memory.newArray(texts.length, true);
  vm.write(parameterCell(0), heapAddress(first));
  for (const [k, text] of texts.entries()) memory.store(heapAddress(first + k), memory.arrayOf(codePointsOf(text)));
}

/** An array that is reached twice is copied once. One that faulty code has lost comes out empty. */
export function passValues(vm: Vm, values: readonly HostValue[]): void {
  const { memory } = vm;
  /** For each heap that is copied from: by the position of an array's first cell, that of its copy's. */
  const forwarding = new Map<Memory, Int32Array>();

  // An array is put in its place before it is filled, so that the collector can always reach it.
  function copy(from: Memory, address: bigint, element: Type, place: (word: bigint) => void): void {
    const cells = from.peekArray(address) ?? new BigInt64Array();
    const copies = entryFor(forwarding, from, () => new Int32Array(from.heap.top + 1));
    const origin = cells.byteOffset / cells.BYTES_PER_ELEMENT;
    const isNew = copies[origin] === 0;
    if (isNew) copies[origin] = memory.newArray(cells.length, element.kind === "array");
    const first = copies[origin];
    place(heapAddress(first));
    if (!isNew) return;
    if (element.kind !== "array") fill(memory.heap.words.wide, first, cells);
    else
      for (let k = 0; k < cells.length; k++)
        copy(from, cells[k], element.element, (word) => memory.store(heapAddress(first + k), word));
  }

  for (const [k, value] of values.entries()) {
    const place = (word: bigint): void => vm.write(parameterCell(k), word);
    if (typeof value === "bigint") place(BigInt.asIntN(64, value));
    else copy(value.memory, value.address, value.element, place);
  }
}

const PAGE_WORDS = 512;

/** The new cells are zero already, and a page that is never written takes no memory. */
function fill(heap: BigInt64Array, first: number, cells: BigInt64Array): void {
  const halves = new Int32Array(cells.buffer, cells.byteOffset, 2 * cells.length);
  for (let start = 0; start < cells.length; start += PAGE_WORDS) {
    const end = Math.min(start + PAGE_WORDS, cells.length);
    let bits = 0;
    for (let half = 2 * start; half < 2 * end && bits === 0; half++) bits = halves[half];
    if (bits !== 0) heap.set(cells.subarray(start, end), first + start);
  }
}
