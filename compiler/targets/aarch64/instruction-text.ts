// The assembly of each AArch64 opcode. No flags live between instructions, so any of them may change the flags.
import { exactLog2 } from "../../back/isel/division.ts";
import { invariant, present } from "../../core/invariant.ts";
import { DIVISION_BY_ZERO, NULL_DEREFERENCE, OUT_OF_BOUNDS } from "../../ir/library.ts";
import type { CompareOp } from "../../ir/operators.ts";
import type { Argument, MachineInstr } from "../../machine/ir.ts";
import { BINOPS, DIVISIONS, SHIFTS } from "../../machine/target/shapes.ts";
import type { InstructionContext } from "../../machine/target/syntax.ts";
import { testIn } from "../shared/flags.ts";
import { RESULT, SOURCE } from "../shared/operands.ts";
import { CONDITION_CODES } from "./branches.ts";
import { moveConstant } from "./immediates.ts";
import { MNEMONICS, SHIFTING } from "./instructions.ts";
import { aboveStack, OperandText } from "./operand-text.ts";
import { VALUE_SCRATCH } from "./registers.ts";

type Writer = (text: OperandText, ...args: Argument[]) => string[];
type Row = [opcode: string, writer: Writer];

const SIGN_BIT = 63;

/** A result that belongs in a slot is made in the scratch register. */
function intoResult(text: OperandText, make: (register: string) => string[]): string[] {
  if (!text.isSpilled(RESULT)) return make(text.of(RESULT));
  return [...make(VALUE_SCRATCH), ...text.access("str", VALUE_SCRATCH, RESULT)];
}

function move(text: OperandText): string[] {
  if (text.isSpilled(SOURCE)) return intoResult(text, (to) => text.access("ldr", to, SOURCE));
  const from = text.of(SOURCE);
  if (text.isSpilled(RESULT)) return text.access("str", from, RESULT);
  return text.of(RESULT) === from ? [] : [`mov ${text.of(RESULT)}, ${from}`];
}

function loadConstant(text: OperandText, arg: Argument): string[] {
  if (arg.kind === "symbol") return intoResult(text, (to) => text.symbolAddress(to, arg));
  invariant(arg.kind === "const", "const takes a constant or a symbol");
  if (arg.value === 0n && text.isSpilled(RESULT)) return text.access("str", "xzr", RESULT);
  return intoResult(text, (to) => moveConstant(to, arg.value));
}

function transfer(mnemonic: string): Writer {
  return (text, to) => [
    to.kind === "symbol" ? `${mnemonic} ${text.around.link(to).text}` : `${mnemonic}r ${text.of(to)}`,
  ];
}

function line(mnemonic: string, text: OperandText, args: readonly Argument[]): string {
  return `${mnemonic} ${[RESULT, ...args].map((arg) => text.of(arg)).join(", ")}`;
}

function plain(mnemonic: string): Row {
  return [mnemonic, (text, ...args) => [line(mnemonic, text, args)]];
}

function shifting(mnemonic: string, shift: string): Row {
  return [
    `${mnemonic}+${shift}`,
    (text, ...args) => [`${line(mnemonic, text, args.slice(0, -1))}, ${shift} ${text.of(args[args.length - 1])}`],
  ];
}

function divisions(opcode: string): Row[] {
  const [mnemonic, remainder] = opcode.split("+");
  const divide: Writer = (text, left, right) => {
    const [result, x, y] = [RESULT, left, right].map((arg) => text.of(arg));
    if (!remainder) return [`${mnemonic} ${result}, ${x}, ${y}`];
    return [`${mnemonic} ${VALUE_SCRATCH}, ${x}, ${y}`, `msub ${result}, ${VALUE_SCRATCH}, ${y}, ${x}`];
  };
  const checked: Writer = (text, left, right) => [
    `cbz ${text.of(right)}, ${text.around.trap(DIVISION_BY_ZERO)}`,
    ...divide(text, left, right),
  ];
  return [
    [opcode, divide],
    [`check+${opcode}`, checked],
  ];
}

function setFlags(how: string, text: OperandText, left: Argument, right: Argument): string {
  const negative = how === "cmp" && right.kind === "const" && right.value < 0n;
  return negative ? `cmn ${text.of(left)}, #${-right.value}` : `${how} ${text.of(left)}, ${text.of(right)}`;
}

/** The start of a branch that needs no flags, because it asks only about zero, the sign or one bit. */
function compareAndBranch(how: string, test: CompareOp, x: string, k: bigint): string | null {
  if (how === "cmp" && k === 0n && (test === "lt" || test === "ge")) {
    return `${test === "lt" ? "tbnz" : "tbz"} ${x}, #${SIGN_BIT}`;
  }
  if (test !== "eq" && test !== "ne") return null;
  const ending = test === "eq" ? "z" : "nz";
  if (how === "cmp") return k === 0n ? `cb${ending} ${x}` : null;
  const bit = exactLog2(BigInt.asUintN(64, k));
  return bit === null ? null : `tb${ending} ${x}, #${bit}`;
}

function flagReaders(how: string): Row[] {
  // tst clears the carry flag where a comparison with zero sets it, so these tests use other condition codes.
  const codes = how === "tst" ? { ...CONDITION_CODES, ult: "hs", uge: "lo", ule: "eq", ugt: "ne" } : CONDITION_CODES;
  const branch: Writer = (text, written, left, right) => {
    const { label, negated } = text.around.branch;
    const test = testIn(written, negated);
    const short = right.kind === "const" && compareAndBranch(how, test, text.of(left), right.value);
    return short ? [`${short}, ${label}`] : [setFlags(how, text, left, right), `b.${codes[test]} ${label}`];
  };
  const set: Writer = (text, test, left, right) => [
    setFlags(how, text, left, right),
    `cset ${text.of(RESULT)}, ${codes[testIn(test)]}`,
  ];
  const select: Writer = (text, test, left, right, yes, no) => {
    const spilled = text.isSpilled(no);
    return [
      ...(spilled ? text.access("ldr", VALUE_SCRATCH, no) : []),
      setFlags(how, text, left, right),
      `csel ${text.of(RESULT)}, ${text.orZero(yes)}, ${spilled ? VALUE_SCRATCH : text.orZero(no)}, ${codes[testIn(test)]}`,
    ];
  };
  return [
    [`${how}+b`, branch],
    [`${how}+cset`, set],
    [`${how}+csel`, select],
  ];
}

/** In an unsigned comparison a negative index is huge, so one comparison checks both ends. */
function check(text: OperandText, index: Argument, length: Argument): string[] {
  const trap = text.around.trap(OUT_OF_BOUNDS);
  if (index.kind !== "const") return [setFlags("cmp", text, index, length), `b.hs ${trap}`];
  return index.value === 0n
    ? [`cbz ${text.of(length)}, ${trap}`]
    : [setFlags("cmp", text, length, index), `b.ls ${trap}`];
}

const WRITERS = new Map<string, Writer>([
  ["move", move],
  ["const", loadConstant],
  ["call", transfer("bl")],
  ["tailcall", transfer("b")],
  ["return", () => ["ret"]],
  ["unreachable", () => ["udf #0"]],
  ["ldr", (text, from) => text.access("ldr", text.of(RESULT), from)],
  ["str", (text, value, to) => text.access("str", text.orZero(value), to)],
  ["add+sp", (text, word) => aboveStack(text.of(RESULT), text.frameOffset(word))],
  ...[...BINOPS.map((op) => MNEMONICS[op]), ...SHIFTING, "madd", "msub"].map(plain),
  ...SHIFTING.flatMap((mnemonic) => SHIFTS.map((shift) => shifting(mnemonic, MNEMONICS[shift]))),
  ...DIVISIONS.flatMap((op) => divisions(MNEMONICS[op])),
  ...flagReaders("cmp"),
  ...flagReaders("tst"),
  ["check", check],
  ["checknull", (text, pointer) => [`cbz ${text.of(pointer)}, ${text.around.trap(NULL_DEREFERENCE)}`]],
  ["checksize", (text, size) => [`tbnz ${text.of(size)}, #${SIGN_BIT}, ${text.around.trap(OUT_OF_BOUNDS)}`]],
]);

export function instructionText(instr: MachineInstr, around: InstructionContext): string[] {
  const writer = present(WRITERS.get(instr.opcode), `assembly for ${instr.opcode}`);
  return writer(new OperandText(instr, around), ...instr.args);
}
