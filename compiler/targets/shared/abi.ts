// What Xi's two ABIs say on any machine. A target adds the registers.
import {
  ALLOCATE,
  ALLOCATE_2019,
  DIVISION_BY_ZERO,
  FAIL,
  OUT_OF_BOUNDS,
  OUT_OF_BOUNDS_2019,
} from "../../ir/library.ts";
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

/** A target's code for the traps that the ABI's library lacks. It never returns, so it may use any register. */
interface TrapCode {
  /** `fflush(NULL)`, `dprintf(2, format, …)` and `exit(3)`, in C's own convention. */
  readonly flush: string[];
  readonly print: (format: string) => string[];
  readonly exit: string[];
  /** For `_fail`: keeps its argument, and then prints each cell of that with the format `3f`, and goes on at `2f`. */
  readonly saveMessage: string[];
  readonly printEach: string[];
}

export function trapFallbacks({ flush, print, exit, saveMessage, printEach }: TrapCode): [string, string[]][] {
  const formats = ["3:", '.string "%c"', "4:", '.string "\\n"'];
  return [
    [DIVISION_BY_ZERO, [...flush, ...print("1f"), ...exit, "1:", '.string "division by zero\\n"']],
    [FAIL.linkName, [...saveMessage, ...flush, ...printEach, "2:", ...print("4f"), ...exit, ...formats]],
  ];
}
