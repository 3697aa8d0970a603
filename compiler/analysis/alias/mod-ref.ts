// Which regions each function may read (REF) and write (MOD), itself or through the functions it calls.
import { BitSet } from "../../core/bit-set.ts";
import { present } from "../../core/invariant.ts";
import { calleeName, isAccess, isCall } from "../../ir/effects.ts";
import { type Access, type Call, instrsOf } from "../../ir/ir.ts";
import { callGraphOf } from "../calls/call-graph.ts";
import type { FunctionNodes } from "./constraints.ts";
import type { Footprint, Regions } from "./regions.ts";

export type Direction = "reads" | "writes";
export type ModRef = Readonly<Record<Direction, BitSet>>;

export function accessFootprint(regions: Regions, frame: FunctionNodes, { alias, args }: Access): Footprint {
  return alias === "any" ? regions.anywhere(alias) : regions.footprintOf(frame, args[0], alias);
}

/** For a call that leaves the module. An unknown callee may call back into it, and so reach anything. */
export function externFootprints(regions: Regions, frame: FunctionNodes, call: Call, effect: Direction): Footprint[] {
  const known = regions.constraints.library.get(calleeName(call) ?? "");
  return known?.[effect].map((k) => regions.footprintOf(frame, call.args[k + 1], "any")) ?? [regions.anywhere("any")];
}

export function touches(set: BitSet, { regions }: Footprint): boolean {
  return regions ? regions.some((region) => set.has(region)) : !set.isEmpty();
}

/** Callees come first. The functions of a recursive component all reach each other, so they share their sets. */
export function modRefOf(regions: Regions): ReadonlyMap<string, ModRef> {
  const { module, frames } = regions.constraints;
  const found = new Map<string, ModRef>();
  for (const members of callGraphOf(module).components) {
    const sets = { reads: new BitSet(regions.count), writes: new BitSet(regions.count) };
    for (const { name } of members) found.set(name, sets);
    for (const { name } of members) addEffects(regions, present(frames.get(name), name), found, sets);
  }
  return new Map(module.functions.map(({ name }) => [name, present(found.get(name), name)]));
}

function addEffects(regions: Regions, frame: FunctionNodes, callees: ReadonlyMap<string, ModRef>, sets: ModRef): void {
  function add(effect: Direction, footprint: Footprint): void {
    if (!footprint.regions) sets[effect].fill();
    else for (const region of footprint.regions) sets[effect].add(region);
  }
  for (const instr of instrsOf(frame.fn)) {
    if (isAccess(instr)) add(instr.op === "load" ? "reads" : "writes", accessFootprint(regions, frame, instr));
    if (!isCall(instr)) continue;
    const callee = callees.get(calleeName(instr) ?? "");
    for (const effect of ["reads", "writes"] as const) {
      if (callee) sets[effect].union(callee[effect]);
      else for (const footprint of externFootprints(regions, frame, instr, effect)) add(effect, footprint);
    }
  }
}
