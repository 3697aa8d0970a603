// Makes x86-64 instructions, with the constraints that the processor puts on their operands.
// None needs more than three freely chosen registers at once.
import type { Constant, Value } from "../../ir/operand.ts";
import { COMPARISONS, type DivisionOp } from "../../ir/operators.ts";
import { ANYWHERE, def, fixed, tiedTo, use } from "../../machine/build.ts";
import { type DraftInput, draft, type MemoryOperand } from "../../machine/draft.ts";
import type { MachineDraft, MachineOperand } from "../../machine/ir.ts";
import type { Binop, Shapes } from "../../machine/target/shapes.ts";
import { type Condition, checkIndex, withFlags } from "../shared/flags.ts";
import { RAX, RCX, RDX } from "./registers.ts";

export function fitsImmediate(value: bigint): boolean {
  return value === BigInt.asIntN(32, value);
}

/** An operand that the instruction can read straight from a spill slot. */
export function anywhere(value: Value): MachineOperand {
  return use(value, ANYWHERE);
}

export function load(result: Value, from: MemoryOperand): MachineDraft {
  return draft("mov", [def(result)], [from]);
}

export function store(to: MemoryOperand, value: Value | Constant): MachineDraft {
  return draft("mov", [], [to, value]);
}

export function lea(result: Value, address: MemoryOperand): MachineDraft {
  return draft("lea", [def(result)], [address]);
}

/** The result overwrites the left operand. */
export function twoAddress(opcode: string, result: Value, left: Value, ...right: DraftInput[]): MachineDraft {
  return draft(opcode, [def(result, tiedTo(1))], [left, ...right]);
}

/** The result is free to go anywhere: if it is not where an operand was, the sum is written as a `lea`. */
export function add(result: Value, left: Value, right: DraftInput): MachineDraft {
  return draft("add", [def(result)], [left, right]);
}

export function binop(result: Value, op: Binop, left: Value, right: Value): MachineDraft {
  switch (op) {
    case "add":
      return add(result, left, anywhere(right));
    case "mulh":
    case "umulh": {
      // The right factor is mostly a constant, which can be loaded straight into rax.
      const factors = [use(right, fixed(RAX)), anywhere(left)];
      return draft(op === "mulh" ? "imulh" : "mulh", [def(result, fixed(RDX))], factors, [RAX]);
    }
    case "shl":
    case "shr":
    case "sar":
      return twoAddress(op, result, left, use(right, fixed(RCX)));
    default:
      return twoAddress(op === "mul" ? "imul" : op, result, left, anywhere(right));
  }
}

/** The divisor is used late, to keep it out of rax and rdx. */
export function divide(result: Value, op: DivisionOp, left: Value, right: Value, positive: boolean): MachineDraft {
  const [wanted, other] = op === "div" || op === "udiv" ? [RAX, RDX] : [RDX, RAX];
  const inputs = [use(left, fixed(RAX)), use(right, undefined, "late")];
  return draft(positive ? op : `check+${op}`, [def(result, fixed(wanted))], inputs, [other]);
}

export function branch(condition: Condition): MachineDraft {
  return withFlags("j", [], condition);
}

export function setIf(result: Value, condition: Condition): MachineDraft {
  return withFlags("set", [def(result)], condition);
}

/** The condition must be in registers and immediates. */
export function moveIf(result: Value, condition: Condition, yes: Value, no: Value): MachineDraft {
  // The result overwrites `no`, which costs no move if that is the same variable's old value.
  if (yes.variable === result.variable && no.variable !== result.variable) {
    return moveIf(result, { ...condition, test: COMPARISONS[condition.test].negated }, no, yes);
  }
  const made = withFlags("cmov", [def(result)], condition, anywhere(yes), no);
  return { ...made, operands: made.operands.with(0, def(result, tiedTo(made.operands.length - 1))) };
}

export const SHAPES: Shapes = {
  binop,
  divide,
  divideBoth(quotient, remainder, op, left, right, positive) {
    const defs = [def(quotient, fixed(RAX)), def(remainder, fixed(RDX))];
    return draft(positive ? op : `check+${op}`, defs, [use(left, fixed(RAX)), use(right, undefined, "late")]);
  },
  compare: setIf,
  select: moveIf,
  frameAddress: lea,
  load,
  store,
  check: (index, length) => checkIndex(index, anywhere(length)),
  checknull: (pointer) => draft("checknull", [], [anywhere(pointer)]),
  checksize: (size) => draft("checksize", [], [anywhere(size)]),
  branch: ({ test, left, right }) => branch({ test, left, right: anywhere(right) }),
};
