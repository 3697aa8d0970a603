// Makes AArch64 instructions. Any register will do for any operand, and only loads and stores touch memory.
// None needs more than three registers at once.
import type { Constant, Value } from "../../ir/operand.ts";
import type { DivisionOp } from "../../ir/operators.ts";
import { ANYWHERE, def, use } from "../../machine/build.ts";
import { type DraftInput, draft, type MemoryOperand } from "../../machine/draft.ts";
import type { MachineDraft } from "../../machine/ir.ts";
import type { Binop, Shapes } from "../../machine/target/shapes.ts";
import { type Condition, checkIndex, withFlags } from "../shared/flags.ts";

export const MNEMONICS: Readonly<Record<Binop | DivisionOp, string>> = {
  add: "add",
  sub: "sub",
  mul: "mul",
  mulh: "smulh",
  umulh: "umulh",
  and: "and",
  or: "orr",
  xor: "eor",
  shl: "lsl",
  shr: "lsr",
  sar: "asr",
  div: "sdiv",
  udiv: "udiv",
  // The machine has no remainder: these stand for a division and an msub.
  rem: "sdiv+msub",
  urem: "udiv+msub",
};

/** These invert their last operand first. */
export const INVERTING = { and: "bic", or: "orn", xor: "eon" } as const;

/** The instructions that can shift their last operand first. The opcode then joins the two: `add+lsl`. */
export const SHIFTING = ["add", "sub", "neg", "mvn", "and", "orr", "eor", ...Object.values(INVERTING)];

export interface Shifted {
  readonly kind: "shifted";
  readonly value: Value;
  readonly shift: string;
  readonly by: Constant;
}

/** A constant here is zero, which the register xzr always holds. */
export type ValueOrZero = Value | Constant;

export function compute(opcode: string, result: Value, ...inputs: DraftInput[]): MachineDraft {
  return draft(opcode, [def(result)], inputs);
}

export function computeShifted(opcode: string, result: Value, others: Value[], last: Value | Shifted): MachineDraft {
  if (last.kind === "value") return compute(opcode, result, ...others, last);
  return compute(`${opcode}+${last.shift}`, result, ...others, last.value, last.by);
}

/** The processor gives 0 for a division by zero, so the trap takes a check. MIN / -1 wraps, as in Xi. */
function divide(result: Value, op: DivisionOp, left: Value, right: Value, positive: boolean): MachineDraft {
  return compute(positive ? MNEMONICS[op] : `check+${MNEMONICS[op]}`, result, left, right);
}

export function store(to: MemoryOperand, value: ValueOrZero): MachineDraft {
  return draft("str", [], [value, to]);
}

export function branch(condition: Condition): MachineDraft {
  return withFlags("b", [], condition);
}

export function setIf(result: Value, condition: Condition): MachineDraft {
  return withFlags("cset", [def(result)], condition);
}

/** Of four values, one may stay in its spill slot. */
export function selectIf(result: Value, condition: Condition, yes: ValueOrZero, no: ValueOrZero): MachineDraft {
  const made = withFlags("csel", [def(result)], condition, yes, no);
  const crowded = made.operands.length > 4 && no.kind === "value";
  return crowded ? withFlags("csel", [def(result)], condition, yes, use(no, ANYWHERE)) : made;
}

export const SHAPES: Shapes = {
  binop: (result, op, left, right) => compute(MNEMONICS[op], result, left, right),
  divide,
  divideBoth: (quotient, remainder, op, left, right, positive) => [
    divide(quotient, op, left, right, positive),
    compute("msub", remainder, quotient, right, left),
  ],
  compare: setIf,
  select: selectIf,
  frameAddress: (result, word) => compute("add+sp", result, word),
  load: (result, from) => compute("ldr", result, from),
  store,
  check: checkIndex,
  checknull: (pointer) => draft("checknull", [], [pointer]),
  checksize: (size) => draft("checksize", [], [size]),
  branch,
};
