// What Xi's two ABIs say on any machine. A target adds the registers.
import { OUT_OF_BOUNDS } from "../../machine/emit-syntax.ts";
import type { Register } from "../../machine/ir.ts";
import type { Convention } from "../../machine/target.ts";
import { ALLOCATE } from "../../select/lower.ts";

/** The rules of a machine's own calling convention for C. */
type Rules = Pick<Convention, "argumentRegisters" | "calleeSaved" | "shadowBytes" | "stackAlignment">;

export function xiConventions(rules: Rules, [first, second]: readonly Register[]): [Convention, Convention] {
  return [
    {
      ...rules,
      name: "2011",
      resultRegisters: [first],
      resultsInRegisters: (count) => (count === 1 ? 1 : 0),
      renamed: new Map(),
    },
    {
      ...rules,
      name: "2019",
      resultRegisters: [first, second],
      resultsInRegisters: (count) => Math.min(count, 2),
      renamed: new Map([
        [ALLOCATE.linkName, "_xi_alloc"],
        [OUT_OF_BOUNDS, "_xi_out_of_bounds"],
      ]),
    },
  ];
}

export function allocatorOf({ renamed }: Convention): string {
  return renamed.get(ALLOCATE.linkName) ?? ALLOCATE.linkName;
}
