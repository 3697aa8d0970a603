// What each x86-64 opcode does.
import { constant } from "../../ir/operand.ts";
import type { BinaryOp, DivisionOp } from "../../ir/operators.ts";
import { hasResult } from "../../machine/draft.ts";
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
import { DIVISIONS } from "../../machine/target/shapes.ts";
import { flagMeanings } from "../shared/flags.ts";

/** Without a result, the instruction changes its first argument in memory. */
function arithmetic(op: BinaryOp): Meaning {
  return (instr) => {
    const value = binary(op, read(instr.args[0]), read(instr.args[1]));
    return hasResult(instr) ? setResult(value) : write(instr.args[0], value);
  };
}

/** With two results, the remainder is set first, while the dividend is still in rax. */
function division(op: DivisionOp): Meaning {
  return (instr) => {
    const [x, divisor] = instr.args.map(read);
    const first = setResult(binary(op, x, divisor));
    if (instr.operands[1].role !== "def") return first;
    const value = binary(op === "udiv" ? "urem" : "rem", x, divisor);
    return [{ kind: "set", place: { kind: "operand", index: 1 }, value }, first];
  };
}

export const meaning = meaningFrom([
  ["mov", (instr) => (hasResult(instr) ? setResult(read(instr.args[0])) : write(instr.args[0], read(instr.args[1])))],
  ["lea", ({ args }) => setResult(addressOf(args[0]))],
  ["neg", ({ args }) => setResult(binary("sub", constant(0), read(args[0])))],
  ...(["add", "sub", "and", "or", "xor", "shl", "shr", "sar"] as const).map((op) => [op, arithmetic(op)] as const),
  ["imul", arithmetic("mul")],
  ["imulh", arithmetic("mulh")],
  ["mulh", ({ args }) => setResult(unsignedHighProduct(read(args[0]), read(args[1])))],
  ...DIVISIONS.flatMap((op) => [[op, division(op)] as const, [`check+${op}`, division(op)] as const]),
  ...flagMeanings({ testBits: "test", branch: "j", set: "set", select: "cmov" }),
]);
