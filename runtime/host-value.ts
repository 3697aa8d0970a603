// Values that outlive a run: they are built in its heap at the start, and read out of it at the end.
import type { Type } from "../compiler/ir/source-type.ts";
import { parameterCell } from "./vm/bytecode.ts";
import { heapAddress, type Memory } from "./vm/memory.ts";
import { codePointsOf } from "./vm/streams.ts";
import type { Vm } from "./vm/vm.ts";

/** A bool is 0 or 1. One array that appears twice is one Xi array. */
export type HostValue = bigint | readonly HostValue[];

export function hostString(text: string): HostValue {
  return codePointsOf(text).map(BigInt);
}

/** Gives the values to the start-up code, which passes them on. */
export function passArguments(vm: Vm, values: readonly HostValue[]): void {
  const { memory } = vm;
  const built = new Map<HostValue, bigint>();

  function build(value: HostValue, place: (word: bigint) => void): void {
    const known = typeof value === "bigint" ? BigInt.asIntN(64, value) : built.get(value);
    if (known !== undefined) place(known);
    else if (typeof value !== "bigint") buildArray(value, place);
  }

  // An array is put in its place before it is filled, so that the collector can always reach it.
  function buildArray(value: readonly HostValue[], place: (word: bigint) => void): void {
    const first = memory.newArray(value.length, true);
    built.set(value, heapAddress(first));
    place(heapAddress(first));
    for (const [k, cell] of value.entries()) build(cell, (word) => memory.store(heapAddress(first + k), word));
  }

  for (const [k, value] of values.entries()) build(value, (word) => vm.write(parameterCell(k), word));
}

/** An array that faulty code has lost comes out empty. */
export function exportValues(memory: Memory, words: readonly bigint[], types: readonly Type[]): HostValue[] {
  const exported = new Map<bigint, HostValue>();

  function read(word: bigint, type: Type): HostValue {
    if (type.kind !== "array") return word;
    const array = exported.get(word) ?? Array.from(memory.peekArray(word) ?? [], (cell) => read(cell, type.element));
    exported.set(word, array);
    return array;
  }

  return words.map((word, k) => read(word, types[k]));
}
