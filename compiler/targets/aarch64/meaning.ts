// What each AArch64 opcode does.
import { present } from "../../core/invariant.ts";
import { constant } from "../../ir/operand.ts";
import type { Term } from "../../machine/target/meaning.ts";
import {
  addressOf,
  binary,
  type Meaning,
  meaningFrom,
  read,
  setResult,
  unsignedHighProduct,
  write,
} from "../../machine/target/meaning-terms.ts";
import { BINOPS, DIVISIONS, SHIFTS } from "../../machine/target/shapes.ts";
import { flagMeanings } from "../shared/flags.ts";
import { INVERTING, MNEMONICS, SHIFTING } from "./instructions.ts";

/** An instruction's result, from what its arguments hold. */
type Formula = (...terms: Term[]) => Term;

function not(term: Term): Term {
  return binary("xor", term, constant(-1));
}

const FORMULAS = new Map<string, Formula>([
  ...[...BINOPS, ...DIVISIONS].map((op): [string, Formula] => [
    MNEMONICS[op],
    op === "umulh" ? unsignedHighProduct : (x, y) => binary(op, x, y),
  ]),
  ...DIVISIONS.map((op): [string, Formula] => [`check+${MNEMONICS[op]}`, (x, y) => binary(op, x, y)]),
  ...(["and", "or", "xor"] as const).map((op): [string, Formula] => [INVERTING[op], (x, y) => binary(op, x, not(y))]),
  ["neg", (x) => binary("sub", constant(0), x)],
  ["mvn", not],
  ["madd", (x, y, sum) => binary("add", sum, binary("mul", x, y))],
  ["msub", (x, y, sum) => binary("sub", sum, binary("mul", x, y))],
  ["ldr", (word) => word],
]);

/** The last two arguments are a register and how far it is shifted. */
const SHIFTED = SHIFTING.flatMap((opcode) =>
  SHIFTS.map((shift): [string, Formula] => {
    const formula = present(FORMULAS.get(opcode), `meaning of ${opcode}`);
    return [
      `${opcode}+${MNEMONICS[shift]}`,
      (...terms) => {
        const [value, by] = terms.slice(-2);
        return formula(...terms.slice(0, -2), binary(shift, value, by));
      },
    ];
  }),
);

export const meaning = meaningFrom([
  ...[...FORMULAS, ...SHIFTED].map(([opcode, formula]): [string, Meaning] => [
    opcode,
    ({ args }) => setResult(formula(...args.map(read))),
  ]),
  ["add+sp", ({ args }) => setResult(addressOf(args[0]))],
  ["str", ({ args }) => write(args[1], read(args[0]))],
  ...flagMeanings({ testBits: "tst", branch: "b", set: "cset", select: "csel" }),
]);
