// The classic mistake that `--set bug=ignore-alias` switches on: judging arrays by their names. It sees that
// a[i] = 0 may change a[j], and that a call may, but not that b[i] = 0 does when a and b are one array.
import { Aliases } from "../../analysis/alias/alias.ts";
import type { Direction } from "../../analysis/alias/mod-ref.ts";
import type { Footprint } from "../../analysis/alias/regions.ts";
import { entryFor } from "../../core/maps.ts";
import type { Access, Call } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";

export class AliasesByName extends Aliases {
  private readonly byName = new Map<Operand, Footprint>();
  private readonly truths = new Map<Footprint, Footprint>();

  override footprintOf(access: Access): Footprint {
    const truth = super.footprintOf(access);
    const { base: name } = this.addressOf(access);
    if (name.kind !== "value" || access.alias === "any") return truth;
    return entryFor(this.byName, name, () => {
      const footprint = { alias: access.alias, regions: [this.module.regions.count + name.id], name: name.name };
      this.truths.set(footprint, truth);
      return footprint;
    });
  }

  override callTouches(call: Call, direction: Direction, footprint: Footprint): boolean {
    return super.callTouches(call, direction, this.truths.get(footprint) ?? footprint);
  }
}
