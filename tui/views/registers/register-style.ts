import type { Location } from "../../../compiler/machine/ir.ts";
import type { Target } from "../../../compiler/machine/target/target.ts";
import { type Style, series } from "../view.ts";

/** A register has the same colour in every picture. The ones that allocators prefer get different colours. */
export function locationStyle(location: Location | null, target: Target): Style | undefined {
  if (location === null) return undefined;
  if (location.kind === "slot") return "warning";
  const rank = target.allocatable.indexOf(location.register);
  return rank < 0 ? "dim" : series(rank);
}
