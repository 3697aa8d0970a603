// Gives every symbol and constant of a module its place, and collects the code of its routines.
import { entryFor } from "../../compiler/core/maps.ts";
import { type Datum, type FunctionHeader, isExternal, type Module } from "../../compiler/ir/module.ts";
import type { Constant, SymbolRef } from "../../compiler/ir/operand.ts";
import {
  addressIn,
  type Bytecode,
  type Cell,
  type CodeSite,
  POISON,
  Region,
  type Routine,
  type UnsetCopy,
} from "../vm/bytecode.ts";
import { libraryRoutine } from "../vm/library.ts";
import { GAP_WORDS, heapAddress } from "../vm/memory.ts";

/** The inner loop reads three fields after every opcode. */
const PADDING = [0, 0, 0];

export function newRoutine(name: string, fn: FunctionHeader | null, library: Routine["library"]): Routine {
  return { name, fn, library, entry: 0, paramCount: 0, frameSize: 0 };
}

export class Linker<F extends FunctionHeader = FunctionHeader> {
  readonly code: number[] = [];
  readonly sites: CodeSite[] = [];
  readonly messages: string[] = [];
  /** The module's functions, in order; then a stub for each other function, added when it is first named. */
  readonly routines: Routine[] = [];
  readonly unsetCopies: UnsetCopy[] = [];
  private readonly statics: bigint[] = [];
  private readonly constants = new Map<bigint, Cell>();
  private readonly results: Cell[] = [];
  private readonly addresses = new Map<string, bigint>();
  private readonly byLinkName = new Map<string, bigint>();
  private readonly linkNames: ReadonlyMap<string, string>;
  private readonly data: bigint[] = [];
  readonly segment: Pick<Bytecode, "data" | "readOnlyWords" | "globals">;

  constructor(readonly module: Module<F>) {
    this.linkNames = new Map(module.externs.map((extern) => [extern.name, extern.linkName]));
    for (const fn of module.functions) {
      const address = this.addRoutine(newRoutine(fn.name, fn, null));
      this.addresses.set(fn.name, address);
      this.byLinkName.set(fn.linkName, address);
    }
    const readOnly = this.layOut(module.data.filter((datum) => datum.kind !== "global"));
    const readOnlyWords = this.data.length;
    const writable = this.layOut(module.data.filter((datum) => datum.kind === "global"));
    const globals = writable.map(([{ name, words }, first]) => ({
      name,
      address: heapAddress(first),
      bytes: BigInt(8 * words.length),
    }));
    this.segment = { data: this.data, readOnlyWords, globals };
    for (const [datum, first] of [...readOnly, ...writable]) {
      for (const [k, word] of datum.words.entries()) this.data[first + k] = this.valueOf(word);
    }
  }

  /** A cell that all frames share. */
  staticCell(initial: bigint): Cell {
    return 2 * (this.statics.push(initial) - 1);
  }

  constant(value: bigint): Cell {
    return entryFor(this.constants, value, () => this.staticCell(value));
  }

  /** Where a result waits between a return and its caller. */
  resultCell(position: number): Cell {
    while (this.results.length <= position) this.results.push(this.staticCell(POISON));
    return this.results[position];
  }

  resultCells(count: number): Cell[] {
    return Array.from({ length: count }, (_, k) => this.resultCell(k));
  }

  valueOf(leaf: Constant | SymbolRef): bigint {
    if (leaf.kind === "const") return leaf.value;
    return entryFor(this.addresses, leaf.name, () => {
      const linkName = this.linkNames.get(leaf.name) ?? leaf.name;
      const addStub = (): bigint => this.addRoutine(newRoutine(leaf.name, null, libraryRoutine(linkName)));
      return entryFor(this.byLinkName, linkName, addStub);
    });
  }

  finish(start: Routine, resultCount: number): Omit<Bytecode, "layouts"> {
    const { routines, sites, messages, statics, results: resultCells, unsetCopies, segment } = this;
    const code = new Int32Array(this.code.concat(PADDING));
    const constants = new Map([...this.constants].map(([value, cell]) => [cell, value]));
    return {
      code,
      routines,
      start,
      sites,
      messages,
      statics,
      constants,
      resultCells,
      resultCount,
      unsetCopies,
      ...segment,
    };
  }

  private addRoutine(routine: Routine): bigint {
    return addressIn(Region.routines, this.routines.push(routine) - 1);
  }

  /** Gives each datum with the position of its first word. */
  private layOut(data: readonly Datum[]): [Datum, number][] {
    return data.map((datum) => {
      if (datum.kind === "empty") this.data.push(0n);
      const first = this.data.length;
      this.addresses.set(datum.name, heapAddress(first));
      for (const _ of datum.words) this.data.push(0n);
      // An import reads as 0, like the size of a class that is not set up.
      if (isExternal(datum)) this.data.push(0n);
      if (datum.kind === "global") this.data.push(...Array<bigint>(GAP_WORDS).fill(0n));
      return [datum, first];
    });
  }
}
