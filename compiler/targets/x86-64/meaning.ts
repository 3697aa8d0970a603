// What each x86-64 opcode does.
import { constant } from "../../ir/operand.ts";
import type { BinaryOp } from "../../ir/operators.ts";
import { hasResult } from "../../machine/draft.ts";
import type { MachineDraft } from "../../machine/ir.ts";
import type { Effect, Term } from "../../machine/meaning.ts";
import {
  addressOf,
  binary,
  commonMeaning,
  conditionOf,
  read,
  setResult,
  unsignedHighProduct,
  write,
} from "../../machine/meaning-terms.ts";
import { DIVISIONS } from "../../select/shapes.ts";
import { invariant, present } from "../../support/invariant.ts";

type Meaning = (instr: MachineDraft) => Effect;

/** Without a result, the instruction changes its first argument in memory. */
function arithmetic(op: BinaryOp): Meaning {
  return (instr) => {
    const value = binary(op, read(instr.args[0]), read(instr.args[1]));
    return hasResult(instr) ? setResult(value) : write(instr.args[0], value);
  };
}

function bitTest({ args: [test, left, right] }: MachineDraft): Term {
  invariant(test.kind === "test", "a comparison starts with its test");
  return binary(test.test, binary("and", read(left), read(right)), constant(0));
}

function readersOfFlags(how: string, condition: (instr: MachineDraft) => Term): [string, Meaning][] {
  return [
    [`${how}+j`, (instr) => ({ kind: "branch", condition: condition(instr) })],
    [`${how}+set`, (instr) => setResult(condition(instr))],
    [
      `${how}+cmov`,
      (instr) =>
        setResult({ kind: "select", condition: condition(instr), yes: read(instr.args[3]), no: read(instr.args[4]) }),
    ],
  ];
}

const MEANINGS = new Map<string, Meaning>([
  ["mov", (instr) => (hasResult(instr) ? setResult(read(instr.args[0])) : write(instr.args[0], read(instr.args[1])))],
  ["lea", ({ args }) => setResult(addressOf(args[0]))],
  ["neg", ({ args }) => setResult(binary("sub", constant(0), read(args[0])))],
  ...(["add", "sub", "and", "or", "xor", "shl", "shr", "sar"] as const).map((op) => [op, arithmetic(op)] as const),
  ["imul", arithmetic("mul")],
  ["imulh", arithmetic("mulh")],
  ["mulh", ({ args }) => setResult(unsignedHighProduct(read(args[0]), read(args[1])))],
  ...DIVISIONS.flatMap((op) => [[op, arithmetic(op)] as const, [`check+${op}`, arithmetic(op)] as const]),
  ...readersOfFlags("cmp", ({ args }) => conditionOf(args)),
  ...readersOfFlags("test", bitTest),
  ["check", ({ args }) => ({ kind: "check", index: read(args[0]), length: read(args[1]) })],
  ["checksize", ({ args }) => ({ kind: "checksize", size: read(args[0]) })],
]);

/** The remainder is set first, while the dividend is still in rax. */
function bothResults(instr: MachineDraft, quotient: Effect): Effect[] {
  const value = binary(instr.opcode.endsWith("udiv") ? "urem" : "rem", read(instr.args[0]), read(instr.args[1]));
  return [{ kind: "set", place: { kind: "operand", index: 1 }, value }, quotient];
}

export function meaning(instr: MachineDraft): readonly Effect[] {
  const common = commonMeaning(instr);
  if (common) return common;
  const effect = present(MEANINGS.get(instr.opcode), `meaning of ${instr.opcode}`)(instr);
  return instr.operands[1]?.role === "def" ? bothResults(instr, effect) : [effect];
}
