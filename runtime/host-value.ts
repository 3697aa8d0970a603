// Values that outlive a run. An array, a record or an object stays in the heap of the run that made it, and the next
// run gets a copy, so that a run which fails changes nothing.
import { entryFor } from "../compiler/core/maps.ts";
import { WORD_BYTES } from "../compiler/ir/module.ts";
import { baseOf, isNamed, isReference, type NamedType, showType, type Type } from "../compiler/ir/source-type.ts";
import { allFieldsOf, ancestryOf, type DeclaredType } from "../compiler/languages/xi/types/declared-types.ts";
import { parameterCell } from "./vm/bytecode.ts";
import { instanceAt, type Layouts } from "./vm/layouts.ts";
import { heapAddress, type Memory } from "./vm/memory.ts";
import { codePointsOf } from "./vm/streams.ts";
import type { Vm } from "./vm/vm.ts";

interface KeptReference {
  readonly memory: Memory;
  readonly address: bigint;
  readonly type: Type;
}

/** A bool is 0 or 1, and null is 0. */
export type HostValue = bigint | KeptReference;

export function exportValues(memory: Memory, words: readonly bigint[], types: readonly Type[]): HostValue[] {
  return words.map((word, k) =>
    isReference(types[k]) && word !== 0n ? { memory, address: word, type: types[k] } : word,
  );
}

/** False if it may hold a record or an object, and one of the types of its run has since gone, or changed its layout. */
export function isStillValid(value: HostValue, declarations: Layouts["declarations"]): boolean {
  if (typeof value === "bigint" || !isNamed(baseOf(value.type))) return true;
  const layoutOf = (type: DeclaredType | undefined): string | undefined =>
    type &&
    [
      ...ancestryOf(type).map(({ name }) => name),
      ...allFieldsOf(type).map((field) => `${field.name}:${showType(field.type)}`),
    ].join();
  return [...value.memory.layouts.declarations].every(
    ([name, type]) => layoutOf(type) === layoutOf(declarations.get(name)),
  );
}

/** Gives `main` its arguments, through the start-up code. */
export function passStrings(vm: Vm, texts: readonly string[]): void {
  const { memory } = vm;
  const first = memory.newArray(texts.length, true);
  vm.write(parameterCell(0), heapAddress(first));
  for (const [k, text] of texts.entries()) memory.store(heapAddress(first + k), memory.arrayOf(codePointsOf(text)));
}

/** A reference that is yet to be copied, and where its copy goes. */
interface Pending extends KeptReference {
  readonly place: (word: bigint) => void;
}

/** What is reached twice is copied once. What faulty code has lost comes out empty, or null. */
export function passValues(vm: Vm, values: readonly HostValue[]): void {
  const { memory } = vm;
  /** For each heap that is copied from: by the position of a block, one more than that of its copy. */
  const forwarding = new Map<Memory, Int32Array>();
  const pending: Pending[] = [];

  function pass(value: HostValue, place: Pending["place"]): void {
    if (typeof value === "bigint") place(BigInt.asIntN(64, value));
    else pending.push({ ...value, place });
  }

  function passWord(from: Memory, word: bigint, type: Type, to: bigint): void {
    pass(exportValues(from, [word], [type])[0], (copy) => memory.store(to, copy));
  }

  // A copy is put in its place before it is filled, so that the collector can always reach it.
  function placeCopy({ memory: from, place }: Pending, origin: number, make: () => number): number | null {
    const copies = entryFor(forwarding, from, () => new Int32Array(from.heap.top + 1));
    const isNew = copies[origin] === 0;
    if (isNew) copies[origin] = make() + 1;
    place(heapAddress(copies[origin] - 1));
    return isNew ? copies[origin] - 1 : null;
  }

  function copyArray(item: Pending, element: Type): void {
    const cells = item.memory.peekArray(item.address) ?? new BigInt64Array();
    // By its length word, since the address of an empty array may be that of the next block too.
    const origin = Math.max(0, cells.byteOffset / WORD_BYTES - 1);
    const first = placeCopy(item, origin, () => memory.newArray(cells.length, isReference(element)));
    if (first === null) return;
    if (!isReference(element)) fill(memory.heap.words.wide, first, cells);
    else for (const [k, cell] of cells.entries()) passWord(item.memory, cell, element, heapAddress(first + k));
  }

  function copyInstance(item: Pending, declared: NamedType): void {
    const instance = instanceAt(item.memory, item.address, declared);
    if (!instance) return;
    const { type, fields } = instance;
    const origin = Number(item.address - heapAddress(0)) / WORD_BYTES;
    const first = placeCopy(item, origin, () => memory.heap.allocate(fields.length + 1, true));
    if (first === null) return;
    if (type.kind === "class") memory.store(heapAddress(first), memory.layouts.vectors.get(type.name) ?? 0n);
    for (const { field, offset, word } of fields) passWord(item.memory, word, field.type, heapAddress(first) + offset);
  }

  for (const [k, value] of values.entries()) pass(value, (word) => vm.write(parameterCell(k), word));
  for (let item = pending.pop(); item; item = pending.pop()) {
    if (item.type.kind === "array") copyArray(item, item.type.element);
    else if (isNamed(item.type)) copyInstance(item, item.type);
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
