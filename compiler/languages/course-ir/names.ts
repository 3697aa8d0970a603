// The keywords and special temporaries of the course's IR (Cornell CS 4120), and how names are legalized each way.
import type { BinaryOp } from "../../ir/operators.ts";
import { Namer } from "../../output/namer.ts";

export const COURSE_OPERATORS: ReadonlyMap<string, BinaryOp> = new Map([
  ["ADD", "add"],
  ["SUB", "sub"],
  ["MUL", "mul"],
  ["HMUL", "mulh"],
  ["DIV", "div"],
  ["MOD", "rem"],
  ["AND", "and"],
  ["OR", "or"],
  ["XOR", "xor"],
  ["LSHIFT", "shl"],
  ["RSHIFT", "shr"],
  ["ARSHIFT", "sar"],
  ["EQ", "eq"],
  ["NEQ", "ne"],
  ["LT", "lt"],
  ["ULT", "ult"],
  ["GT", "gt"],
  ["LEQ", "le"],
  ["GEQ", "ge"],
]);

export const STATEMENTS: readonly string[] = ["SEQ", "MOVE", "EXP", "LABEL", "JUMP", "CJUMP", "RETURN", "CALL_STMT"];
export const EXPRESSIONS = ["CONST", "TEMP", "MEM", "NAME", "CALL", "ESEQ", ...COURSE_OPERATORS.keys()];
export const KEYWORDS: readonly string[] = [...STATEMENTS, ...EXPRESSIONS, "COMPUNIT", "FUNC", "DATA"];

/** The number in `_ARG2`. Whether a file counts from 0 or from 1 is for `argumentBaseOf` to say. */
export function argumentNumberOf(temporary: string): number | null {
  const digits = /^_ARG(0|[1-9]\d{0,3})$/.exec(temporary)?.[1];
  return digits === undefined ? null : Number(digits);
}

/** Which result a temporary holds, counting from 0: `_RET0` and `_RV1` are both the first. */
export function resultPositionOf(temporary: string): number | null {
  const [, fromZero, fromOne] = /^_(?:RET(0|[1-9]\d{0,3})|RV([1-9]\d{0,3}))$/.exec(temporary) ?? [];
  return fromZero ? Number(fromZero) : fromOne ? Number(fromOne) - 1 : null;
}

export function resultName(position: number, countsFrom: number): string {
  return countsFrom === 0 ? `_RET${position}` : `_RV${position + 1}`;
}

function legalized(name: string, illegal: RegExp): string {
  return name.replace(illegal, "_").replace(/^(?![A-Za-z_])/, "_");
}

/** Hands out names that our IR text can hold. */
export function irNamer(reserved: Iterable<string> = []): Namer {
  return new Namer((name) => legalized(name, /[^\w'.$]/gu), reserved);
}

/** Hands out names that any course simulator reads. */
export function courseNamer(reserved: Iterable<string> = []): Namer {
  return new Namer((name) => legalized(name, /\W/gu), [...KEYWORDS, ...reserved]);
}
