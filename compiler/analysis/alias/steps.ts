// The alias analysis as `:explain alias` shows it: the whole module is solved, and one function's results are read off.
import { present } from "../../core/invariant.ts";
import { expose, type Steps } from "../../core/step.ts";
import { isAccess } from "../../ir/effects.ts";
import { type Access, type IrFunction, type IrModule, instrsOf } from "../../ir/ir.ts";
import { Constraints } from "./constraints.ts";
import { accessFootprint, type ModRef, modRefOf } from "./mod-ref.ts";
import { findPointsTo, type PointsToEvent, type PointsToState } from "./points-to.ts";
import { type Footprint, Regions } from "./regions.ts";

export type AliasEvent =
  | PointsToEvent
  | { kind: "access"; access: Access; footprint: Footprint; regions: Regions }
  | { kind: "mod-ref"; name: string; regions: Regions; modRef: ReadonlyMap<string, ModRef> };

export function* walkAliases(fn: IrFunction, module: IrModule): Steps<AliasEvent, PointsToState> {
  const constraints = new Constraints(module);
  const regions = new Regions(constraints, yield* findPointsTo(constraints));
  yield expose({ constraints, pointsTo: regions.pointsTo ?? [] });
  const frame = present(constraints.frames.get(fn.name), `function ${fn.name}`);
  for (const access of instrsOf(fn).filter(isAccess)) {
    yield { kind: "access", access, footprint: accessFootprint(regions, frame, access), regions };
  }
  const modRef = modRefOf(regions);
  for (const name of modRef.keys()) yield { kind: "mod-ref", name, regions, modRef };
}
