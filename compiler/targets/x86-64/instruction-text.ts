// The assembly of each x86-64 opcode. No flags live between instructions, so any of them may change the flags.
import { invariant, present } from "../../core/invariant.ts";
import { DIVISION_BY_ZERO, NULL_DEREFERENCE, OUT_OF_BOUNDS } from "../../ir/library.ts";
import { constant } from "../../ir/operand.ts";
import type { CompareOp, DivisionOp } from "../../ir/operators.ts";
import { hasResult } from "../../machine/draft.ts";
import type { Argument, MachineInstr } from "../../machine/ir.ts";
import type { ObjectFormat } from "../../machine/target/object-format.ts";
import { DIVISIONS, SHIFTS } from "../../machine/target/shapes.ts";
import type { InstructionContext, LinkedSymbol } from "../../machine/target/syntax.ts";
import { testIn } from "../shared/flags.ts";
import { operandAt, RESULT, SOURCE } from "../shared/operands.ts";
import { fitsImmediate } from "./instructions.ts";
import { OperandText, plus } from "./operand-text.ts";
import { NAMES_8, NAMES_32 } from "./registers.ts";

type Writer = (text: OperandText, ...args: Argument[]) => string[];

const CONDITION_CODES: Readonly<Record<CompareOp, string>> = {
  eq: "e",
  ne: "ne",
  lt: "l",
  le: "le",
  gt: "g",
  ge: "ge",
  ult: "b",
  ule: "be",
  ugt: "a",
  uge: "ae",
};

function codeOf(arg: Argument, negated = false): string {
  return CONDITION_CODES[testIn(arg, negated)];
}

/** A Mach-O linker makes the stub for a shared library's function without being asked. */
export function callTarget({ text, external }: LinkedSymbol, format: ObjectFormat): string {
  return external && format.name === "ELF" ? `${text}@PLT` : text;
}

function callee(text: OperandText, arg: Argument): string {
  return arg.kind === "symbol" ? callTarget(text.around.link(arg), text.around.format) : text.of(arg);
}

/** xmm0 is free under every convention, and the allocator never uses it. */
function throughXmm0(to: string, from: string): string[] {
  return [`movq xmm0, ${from}`, `movq ${to}, xmm0`];
}

function move(text: OperandText): string[] {
  const [to, from] = [text.of(RESULT), text.of(SOURCE)];
  if (to === from) return [];
  return text.register(RESULT) === null && text.register(SOURCE) === null
    ? throughXmm0(to, from)
    : [`mov ${to}, ${from}`];
}

function loadConstant(text: OperandText, arg: Argument): string[] {
  const to = text.of(RESULT);
  const inRegister = text.register(RESULT) !== null;
  if (arg.kind === "symbol") {
    const symbol = text.around.link(arg);
    const tableEntry = `qword ptr [rip + ${symbol.text}@GOTPCREL]`;
    if (!inRegister) return throughXmm0(to, tableEntry);
    return [symbol.external ? `mov ${to}, ${tableEntry}` : `lea ${to}, [rip + ${symbol.text}]`];
  }
  invariant(arg.kind === "const", "const takes a constant or a symbol");
  const { value } = arg;
  // Writing a register's low half clears the high half, and is shorter.
  const low = text.of(RESULT, NAMES_32);
  if (inRegister && value === BigInt.asUintN(32, value))
    return [value === 0n ? `xor ${low}, ${low}` : `mov ${low}, ${value}`];
  if (fitsImmediate(value)) return [`mov ${to}, ${value}`];
  if (inRegister) return [`movabs ${to}, ${value}`];
  return [0, 4].map((at) => `mov dword ptr ${text.address(RESULT, at)}, ${BigInt.asIntN(32, value >> BigInt(8 * at))}`);
}

function twoAddress(mnemonic: string): Writer {
  return (text, ...args) => [`${mnemonic} ${args.map((arg) => text.of(arg)).join(", ")}`];
}

function add(text: OperandText, left: Argument, right: Argument): string[] {
  const [x, y] = [text.of(left), text.of(right)];
  const sum = hasResult(text.instr) ? text.of(RESULT) : x;
  if (sum === x || sum === y) return [`add ${sum}, ${sum === x ? y : x}`];
  if (right.kind === "const") return [`lea ${sum}, [${x}${plus(right.value)}]`];
  return text.register(right) === null ? [`mov ${sum}, ${y}`, `add ${sum}, ${x}`] : [`lea ${sum}, [${x} + ${y}]`];
}

function multiply(text: OperandText, left: Argument, right: Argument): string[] {
  return right.kind === "const" ? twoAddress("imul")(text, RESULT, left, right) : twoAddress("imul")(text, left, right);
}

function divide(op: DivisionOp, checked: boolean): Writer {
  return (text, _, right) => {
    const { around } = text;
    const divisor = text.of(right);
    const signed = op === "div" || op === "rem";
    const division = signed ? ["cqo", `idiv ${divisor}`] : ["xor edx, edx", `div ${divisor}`];
    if (!checked) return division;
    const [test, ifZero] = [`test ${divisor}, ${divisor}`, `je ${around.trap(DIVISION_BY_ZERO)}`];
    if (!signed) return [test, ifZero, ...division];
    // One test sends both 0 and -1 out of line. The processor faults on MIN / -1, where Xi wraps.
    const [rare, usual, done] = ["notPositive", "divide", "divided"].map((hint) => around.freshLabel(hint));
    const negate = ["neg rax", "xor edx, edx", `jmp ${done}`];
    around.outOfLine([`${rare}:`, ifZero, `cmp ${divisor}, -1`, `jne ${usual}`, ...negate]);
    return [test, `jle ${rare}`, `${usual}:`, ...division, `${done}:`];
  };
}

function compare(text: OperandText, left: Argument, right: Argument): string {
  const withZero = right.kind === "const" && right.value === 0n && text.register(left) !== null;
  return withZero ? testBits(text, left, left) : `cmp ${text.of(left)}, ${text.of(right)}`;
}

function testBits(text: OperandText, left: Argument, right: Argument): string {
  return `test ${text.of(left)}, ${text.of(right)}`;
}

/** Clearing the register first avoids a partial-register stall, but only works if the comparison does not read it. */
function setByte(text: OperandText, comparison: string, test: Argument): string[] {
  const [byte, low] = [text.of(RESULT, NAMES_8), text.of(RESULT, NAMES_32)];
  const set = `set${codeOf(test)} ${byte}`;
  const isRead = text.instr.operands.slice(1).some((_, k) => text.register(operandAt(k + 1)) === text.register(RESULT));
  return isRead ? [comparison, set, `movzx ${low}, ${byte}`] : [`xor ${low}, ${low}`, comparison, set];
}

function flagReaders(how: string, setFlags: typeof compare): [string, Writer][] {
  const reader = (name: string, read: Writer): [string, Writer] => [
    `${how}+${name}`,
    (text, test, left, right, ...rest) => [setFlags(text, left, right), ...read(text, test, ...rest)],
  ];
  return [
    reader("j", ({ around: { branch } }, test) => [`j${codeOf(test, branch.negated)} ${branch.label}`]),
    [`${how}+set`, (text, test, left, right) => setByte(text, setFlags(text, left, right), test)],
    reader("cmov", (text, test, yes) => [`cmov${codeOf(test)} ${text.of(RESULT)}, ${text.of(yes)}`]),
  ];
}

/** In an unsigned comparison a negative index is huge, so one comparison checks both ends. */
function check(text: OperandText, index: Argument, length: Argument): string[] {
  const trap = text.around.trap(OUT_OF_BOUNDS);
  return index.kind === "const"
    ? [compare(text, length, index), `jbe ${trap}`]
    : [compare(text, index, length), `jae ${trap}`];
}

const WRITERS = new Map<string, Writer>([
  ["move", move],
  ["const", loadConstant],
  ["call", (text, to) => [`call ${callee(text, to)}`]],
  ["tailcall", (text, to) => [`jmp ${callee(text, to)}`]],
  ["return", () => ["ret"]],
  ["unreachable", () => ["ud2"]],
  ["mov", (text, ...args) => twoAddress("mov")(text, ...(hasResult(text.instr) ? [RESULT, ...args] : args))],
  ["lea", (text, address) => [`lea ${text.of(RESULT)}, ${text.address(address)}`]],
  ["add", add],
  ...["sub", "and", "or", "xor", "neg"].map((op): [string, Writer] => [op, twoAddress(op)]),
  ...SHIFTS.map((op): [string, Writer] => [op, (text, x, by) => [`${op} ${text.of(x)}, ${text.of(by, NAMES_8)}`]]),
  ["imul", multiply],
  ["imulh", (text, _, factor) => [`imul ${text.of(factor)}`]],
  ["mulh", (text, _, factor) => [`mul ${text.of(factor)}`]],
  ...DIVISIONS.flatMap((op): [string, Writer][] => [
    [op, divide(op, false)],
    [`check+${op}`, divide(op, true)],
  ]),
  ...flagReaders("cmp", compare),
  ...flagReaders("test", testBits),
  ["check", check],
  ["checknull", (text, pointer) => [compare(text, pointer, constant(0)), `je ${text.around.trap(NULL_DEREFERENCE)}`]],
  ["checksize", (text, size) => [compare(text, size, constant(0)), `jl ${text.around.trap(OUT_OF_BOUNDS)}`]],
]);

export function instructionText(instr: MachineInstr, around: InstructionContext): string[] {
  const writer = present(WRITERS.get(instr.opcode), `assembly for ${instr.opcode}`);
  return writer(new OperandText(instr, around), ...instr.args);
}
