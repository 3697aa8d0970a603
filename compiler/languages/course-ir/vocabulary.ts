// The words of the course's IR (Cornell CS 4120), and how names cross between it and ours.
import type { BinaryOp } from "../../ir/operators.ts";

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
export const EXPRESSIONS: readonly string[] = [
  "CONST",
  "TEMP",
  "MEM",
  "NAME",
  "CALL",
  "ESEQ",
  ...COURSE_OPERATORS.keys(),
];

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

/** Gives each name a spelling of its own that the other side can read. */
export class Spellings {
  private readonly taken: Set<string>;
  private readonly given = new Map<string, string>();

  /** `illegal` matches each character that has to go. */
  constructor(
    private readonly illegal: RegExp,
    reserved: Iterable<string> = [],
  ) {
    this.taken = new Set(reserved);
  }

  /** The same spelling each time. */
  of(name: string): string {
    const spelling = this.given.get(name) ?? this.fresh(name);
    this.given.set(name, spelling);
    return spelling;
  }

  fresh(wanted: string): string {
    const stem = wanted.replace(this.illegal, "_").replace(/^(?![A-Za-z_])/, "_");
    let spelling = stem;
    for (let number = this.taken.size; this.taken.has(spelling); number++) spelling = `${stem}_${number}`;
    this.taken.add(spelling);
    return spelling;
  }
}

/** What our IR text cannot have in a name. */
export const NOT_IN_OUR_NAMES = /[^\w'.$]/gu;
/** What a course simulator may not take in one. */
export const NOT_IN_COURSE_NAMES = /\W/gu;
