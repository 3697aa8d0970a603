// What Xi's two ABIs say on any machine. A target adds the registers.

import { ALLOCATE, ALLOCATE_2019, OUT_OF_BOUNDS, OUT_OF_BOUNDS_2019 } from "../../ir/library.ts";
import type { Register } from "../../machine/ir.ts";
import type { Convention } from "../../machine/target/target.ts";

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
        [ALLOCATE.linkName, ALLOCATE_2019],
        [OUT_OF_BOUNDS, OUT_OF_BOUNDS_2019],
      ]),
    },
  ];
}

export function allocatorOf({ renamed }: Convention): string {
  return renamed.get(ALLOCATE.linkName) ?? ALLOCATE.linkName;
}
