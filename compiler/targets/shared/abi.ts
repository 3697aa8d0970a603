// What the course's ABIs say on any machine. A target adds the registers.
import {
  ALLOCATE,
  ALLOCATE_2019,
  ALLOCATE_2023,
  ALLOCATE_FLAT,
  DIVISION_BY_ZERO,
  FAIL,
  NULL_DEREFERENCE,
  OUT_OF_BOUNDS,
  OUT_OF_BOUNDS_2019,
  OUT_OF_BOUNDS_2023,
} from "../../ir/library.ts";
import type { Register } from "../../machine/ir.ts";
import type { ObjectFormat } from "../../machine/target/object-format.ts";
import type { LinkedSymbol, Syntax } from "../../machine/target/syntax.ts";
import type { Convention } from "../../machine/target/target.ts";

/** The rules of a machine's own calling convention for C. */
type Rules = Pick<Convention, "argumentRegisters" | "calleeSaved" | "shadowBytes" | "stackAlignment">;

export function xiConventions(rules: Rules, [first, second]: readonly Register[]): Convention[] {
  const since2019 = (name: string, allocate: string, outOfBounds: string): Convention => ({
    ...rules,
    name,
    resultRegisters: [first, second],
    resultsInRegisters: (count) => Math.min(count, 2),
    renamed: new Map([
      [ALLOCATE.linkName, allocate],
      [OUT_OF_BOUNDS, outOfBounds],
    ]),
  });
  return [
    {
      ...rules,
      name: "2011",
      resultRegisters: [first],
      resultsInRegisters: (count) => (count === 1 ? 1 : 0),
      renamed: new Map(),
    },
    since2019("2019", ALLOCATE_2019, OUT_OF_BOUNDS_2019),
    since2019("2023", ALLOCATE_2023, OUT_OF_BOUNDS_2023),
  ];
}

/** A target's code for the functions that the ABI's library lacks. A trap never returns, so it may use any register. */
export interface FallbackCode {
  readonly jump: (callee: LinkedSymbol) => string;
  /** `fflush(NULL)`, `write(2, label, bytes)` and `exit(3)`, in C's own convention. */
  readonly flush: (fflush: LinkedSymbol) => string[];
  readonly print: (write: LinkedSymbol, label: string, bytes: number) => string[];
  readonly exit: (exit: LinkedSymbol) => string[];
  /** For `_fail`: keeps its argument, and then writes the low byte of each cell of that, and goes on at `2f`. */
  readonly saveMessage: string[];
  readonly printEach: (write: LinkedSymbol) => string[];
}

export function fallbacksOf(code: FallbackCode, { renamed }: Convention, format: ObjectFormat): Syntax["fallbacks"] {
  const external = (name: string): LinkedSymbol => ({ text: format.symbolPrefix + name, external: true });
  const [flush, write] = [code.flush(external("fflush")), external("write")];
  const endWith = (words: string): string[] => [
    ...code.print(write, "3f", words.length + 1),
    ...code.exit(external("exit")),
    "3:",
    `.ascii "${words}\\n"`,
  ];
  return new Map([
    [ALLOCATE_FLAT.linkName, [code.jump(external(renamed.get(ALLOCATE.linkName) ?? ALLOCATE.linkName))]],
    [DIVISION_BY_ZERO, [...flush, ...endWith("division by zero")]],
    [NULL_DEREFERENCE, [...flush, ...endWith("null dereference")]],
    [FAIL.linkName, [...code.saveMessage, ...flush, ...code.printEach(write), "2:", ...endWith("")]],
  ]);
}
