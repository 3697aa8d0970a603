// Turns points-to sets into regions: parts of memory that do not overlap. An object that stays within the module
// is a region of its own. Of the others, only the alias class is known, so there is one region for each class.
import { entryFor } from "../../core/maps.ts";
import { classesOverlap } from "../../ir/effects.ts";
import { type AliasClass, isMemberName } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { type Constraints, type FunctionNodes, type MemoryObject, OUTSIDE_MEMORY } from "./constraints.ts";
import type { PointsTo } from "./points-to.ts";

/** All fields share one region. Their classes still tell two accesses apart, but not an access from a call. */
export const SHARED_CLASSES: readonly string[] = ["int", "bool", "array", "global", "field", "vtable", "method"];

function sharedRegionOf(alias: AliasClass): number {
  return SHARED_CLASSES.indexOf(isMemberName(alias) ? "field" : alias);
}

/** Where an access may go. Equal footprints of a module are one object. */
export interface Footprint {
  readonly alias: AliasClass;
  /** In ascending order. Null: anywhere that the class allows. */
  readonly regions: readonly number[] | null;
  /** What to call it, if its regions are not the module's. */
  readonly name?: string;
}

export class Regions {
  readonly count: number;
  private readonly interned = new Map<string, Footprint>();
  private readonly byNode = new Map<AliasClass, Map<number, Footprint>>();

  /** Without points-to sets, every array counts as escaped. */
  constructor(
    readonly constraints: Constraints,
    readonly pointsTo: PointsTo | null,
  ) {
    this.count = SHARED_CLASSES.length + constraints.objects.length;
  }

  /** Null for a region that escaped objects share. */
  objectOf(region: number): MemoryObject | null {
    return region < SHARED_CLASSES.length ? null : this.constraints.objects[region - SHARED_CLASSES.length];
  }

  regionOf(object: number): number {
    return SHARED_CLASSES.length + object;
  }

  anywhere(alias: AliasClass): Footprint {
    return this.intern(alias, null);
  }

  /** Where an access of this class, or a library function (`any`), may go through this address. */
  footprintOf(frame: FunctionNodes, address: Operand, alias: AliasClass): Footprint {
    const node = this.constraints.nodeOf(frame, address);
    const known = entryFor(this.byNode, alias, () => new Map<number, Footprint>());
    return entryFor(known, node, () => this.intern(alias, this.regionsAt(node, address, alias)));
  }

  private regionsAt(node: number, address: Operand, alias: AliasClass): number[] | null {
    const { dataObjects, exposed, objects, escaped, wild } = this.constraints;
    const shared = alias === "any" ? [...SHARED_CLASSES.keys()] : [sharedRegionOf(alias)];
    if (alias === "global" && address.kind === "symbol") {
      const object = dataObjects.get(address.name);
      return object === undefined || exposed.has(address.name) ? shared : [this.regionOf(object)];
    }
    if (!this.pointsTo) return wild && alias === "any" ? null : shared;
    const targets = this.pointsTo[node];
    if (!targets) return null;
    const regions: number[] = [];
    let anyShared = false;
    for (const target of targets) {
      const object = objects[target];
      if (object.kind === "datum" && object.datum.kind === "empty") continue;
      if (target === OUTSIDE_MEMORY || this.pointsTo[escaped]?.has(target)) anyShared = true;
      else regions.push(this.regionOf(target));
    }
    return regions.concat(anyShared ? shared : []).sort((a, b) => a - b);
  }

  private intern(alias: AliasClass, regions: readonly number[] | null): Footprint {
    return entryFor(this.interned, `${alias} ${regions}`, () => ({ alias, regions }));
  }
}

export function footprintsOverlap(a: Footprint, b: Footprint): boolean {
  if (!classesOverlap(a.alias, b.alias)) return false;
  if (a === b || !a.regions || !b.regions) return true;
  for (let i = 0, j = 0; i < a.regions.length && j < b.regions.length; ) {
    if (a.regions[i] === b.regions[j]) return true;
    if (a.regions[i] < b.regions[j]) i++;
    else j++;
  }
  return false;
}
