// Alias queries. Three things can tell two accesses apart: their alias classes, the
// objects that their addresses may point to (`points-to.ts`), and a constant distance between them (`addresses.ts`).
// A module is analysed once. The answers stay safe while a pass edits it: a new value may point anywhere.
import { BitSet } from "../../core/bit-set.ts";
import { present } from "../../core/invariant.ts";
import { entryFor } from "../../core/maps.ts";
import type { PassContext } from "../../core/pass.ts";
import { drain } from "../../core/step.ts";
import type { Editor } from "../../ir/editor.ts";
import { calleeName, isCall } from "../../ir/effects.ts";
import type { Access, Call, Instr, IrModule } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { differentWords, type LinearAddress, linearAddressOf, sameWord } from "./addresses.ts";
import { Constraints, type FunctionNodes, resultNodes } from "./constraints.ts";
import { accessFootprint, type Direction, externFootprints, type ModRef, modRefOf, touches } from "./mod-ref.ts";
import { findPointsTo } from "./points-to.ts";
import { type Footprint, footprintsOverlap, Regions } from "./regions.ts";

/** With a context, the analysis may wait for the first query: many functions make none. */
export function aliasesOf(module: IrModule, context?: PassContext): ModuleAliases {
  function analyse(): ModuleEffects {
    const constraints = new Constraints(module);
    const regions = new Regions(constraints, drain(findPointsTo(constraints)));
    return { regions, modRef: modRefOf(regions) };
  }
  if (context) return new ModuleAliases(context.whenNeeded(analyse));
  const effects = analyse();
  return new ModuleAliases(() => effects);
}

interface ModuleEffects {
  readonly regions: Regions;
  readonly modRef: ReadonlyMap<string, ModRef>;
}

export class ModuleAliases {
  private everRead: BitSet | null = null;
  private everStored: BitSet | null = null;
  private storeCounts: Map<number, number> | null = null;

  constructor(private readonly effects: () => ModuleEffects) {}

  get regions(): Regions {
    return this.effects().regions;
  }

  get modRef(): ReadonlyMap<string, ModRef> {
    return this.effects().modRef;
  }

  within(edit: Editor): Aliases {
    return new Aliases(this, edit);
  }

  /** What a load always reads, if it names a global that nothing can write. */
  constantAt({ alias, args: [address] }: Access): Operand | null {
    if (alias !== "global" || address.kind !== "symbol") return null;
    const { dataObjects, objects, storedGlobals, exposed, wild } = this.regions.constraints;
    if (wild) return null;
    const object = objects[dataObjects.get(address.name) ?? -1];
    if (object?.kind !== "datum" || storedGlobals.has(address.name) || exposed.has(address.name)) return null;
    return object.datum.words[0] ?? null;
  }

  /** How many instructions of the module may store a reference into an object. Null if code outside may. */
  countStoresInto(object: number): number | null {
    const { pointsTo, constraints } = this.regions;
    if (!pointsTo || pointsTo[constraints.escaped]?.has(object)) return null;
    if (!this.storeCounts) {
      this.storeCounts = new Map();
      for (const [pointer, values] of constraints.stores) {
        for (const target of pointsTo[pointer] ?? [])
          this.storeCounts.set(target, (this.storeCounts.get(target) ?? 0) + values.length);
      }
    }
    return this.storeCounts.get(object) ?? 0;
  }

  /** Whether anything may read this memory once the function has returned. */
  isReadAfter(frame: FunctionNodes, { regions }: Footprint): boolean {
    return regions?.some((region) => this.isEverRead(region) && this.outlives(frame, region)) ?? true;
  }

  private isEverRead(region: number): boolean {
    if (!this.everRead) {
      this.everRead = new BitSet(this.regions.count);
      for (const { reads } of this.modRef.values()) this.everRead.union(reads);
    }
    return this.regions.objectOf(region) === null || this.everRead.has(region);
  }

  /** A caller can reach an array that this function made only through memory, a result or, by recursion, an argument. */
  private outlives(frame: FunctionNodes, region: number): boolean {
    const { fn } = frame;
    const object = this.regions.objectOf(region);
    if (object?.kind !== "site" || object.fn.name !== fn.name) return true;
    if (!this.everStored) {
      this.everStored = new BitSet(this.regions.count);
      for (const node of this.regions.constraints.cells)
        for (const held of this.regionsPointedToBy(node)) this.everStored.add(held);
    }
    const visible = [...fn.params.map((param) => frame.first + param.id), ...resultNodes(frame)];
    return this.everStored.has(region) || visible.some((node) => this.regionsPointedToBy(node).includes(region));
  }

  private regionsPointedToBy(node: number): number[] {
    return Array.from(this.regions.pointsTo?.[node] ?? [], (object) => this.regions.regionOf(object));
  }
}

/**
 * The answers for one function in SSA form. Distances compare addresses made of the same values, so an answer holds
 * only while those are not defined anew: throughout a loop in which one of the two addresses is invariant, say.
 */
export class Aliases {
  private readonly addresses = new Map<Operand, LinearAddress>();

  constructor(
    readonly module: ModuleAliases,
    readonly edit: Editor,
  ) {}

  get frame(): FunctionNodes {
    return present(this.module.regions.constraints.frames.get(this.edit.fn.name), "alias facts of a function");
  }

  footprintOf(access: Access): Footprint {
    return accessFootprint(this.module.regions, this.frame, access);
  }

  addressOf({ args: [address] }: Access): LinearAddress {
    return entryFor(this.addresses, address, () => linearAddressOf(this.edit, address));
  }

  /** The length of an array, if all that it may be are made with one constant size. */
  lengthOf(array: Operand): bigint | null {
    const { constraints, pointsTo } = this.module.regions;
    let common: bigint | null = null;
    for (const id of pointsTo?.[constraints.nodeOf(this.frame, array)] ?? []) {
      const length = constraints.lengths.get(id);
      if (length === undefined || (common !== null && length !== common)) return null;
      common = length;
    }
    return common;
  }

  /** How many instructions of the module may store a reference into the array, if that is known. */
  countStoresInto(array: Operand): number | null {
    const { constraints, pointsTo } = this.module.regions;
    const objects = [...(pointsTo?.[constraints.nodeOf(this.frame, array)] ?? [])];
    return objects.length === 1 ? this.module.countStoresInto(objects[0]) : null;
  }

  mayAlias(a: Access, b: Access): boolean {
    if (!footprintsOverlap(this.footprintOf(a), this.footprintOf(b))) return false;
    return !differentWords(this.addressOf(a), this.addressOf(b));
  }

  mustAlias(a: Access, b: Access): boolean {
    return a.alias === b.alias && sameWord(this.addressOf(a), this.addressOf(b));
  }

  /** Whether `instr`, of any kind, may write the word that `access` touches. */
  mayWrite(instr: Instr, access: Access): boolean {
    if (instr.op === "store") return this.mayAlias(instr, access);
    return isCall(instr) && this.callTouches(instr, "writes", this.footprintOf(access));
  }

  mayRead(instr: Instr, access: Access): boolean {
    if (instr.op === "load") return this.mayAlias(instr, access);
    return isCall(instr) && this.callTouches(instr, "reads", this.footprintOf(access));
  }

  callTouches(call: Call, direction: Direction, footprint: Footprint): boolean {
    const callee = this.module.modRef.get(calleeName(call) ?? "");
    if (callee) return touches(callee[direction], footprint);
    const reached = externFootprints(this.module.regions, this.frame, call, direction);
    return reached.some((other) => footprintsOverlap(other, footprint));
  }
}
