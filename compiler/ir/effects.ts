// What each instruction may do besides computing its results. Passes ask here, and know no list of their own.
import type {
  Access,
  AliasClass,
  BodyInstr,
  Call,
  Division,
  Draft,
  HeapAllocation,
  Instr,
  Terminator,
  TerminatorDraft,
} from "./ir.ts";
import type { Operand } from "./operand.ts";
import { type BinaryOp, isDivision, isOperator } from "./operators.ts";

type AnyInstr = Instr | Draft | TerminatorDraft;

const TERMINATOR_OPS: ReadonlySet<string> = new Set(["jump", "branch", "return", "tailcall", "unreachable"]);

export function isBinary<I extends AnyInstr>(instr: I): instr is I & { readonly op: BinaryOp } {
  return isOperator(instr.op);
}

export function isTerminator(instr: Instr): instr is Terminator {
  return TERMINATOR_OPS.has(instr.op);
}

export function isBodyInstr(instr: Instr): instr is BodyInstr {
  return instr.op !== "phi" && !isTerminator(instr);
}

export function isDivisionInstr(instr: Instr): instr is Division {
  return isDivision(instr.op);
}

export function isRemainder({ op }: Division): boolean {
  return op === "rem" || op === "urem";
}

export function isAccess(instr: Instr): instr is Access {
  return instr.op === "load" || instr.op === "store";
}

export function isCall(instr: Instr): instr is Call {
  return instr.op === "call" || instr.op === "tailcall";
}

export function leavesFunction({ op }: Instr): boolean {
  return op === "return" || op === "tailcall";
}

/** Any call may allocate too. */
export function mayAllocate({ op }: Instr): boolean {
  return op === "call" || op === "newarray" || op === "newobject";
}

export function isAllocation(instr: Instr | null): instr is HeapAllocation {
  return instr?.op === "newarray" || instr?.op === "newobject";
}

/** All that it does is trap or not. */
export function isCheck({ op }: { readonly op: string }): boolean {
  return op === "check" || op === "checknull" || op === "checksize";
}

/** Null for a call through a value. */
export function calleeName({ args: [callee] }: Call): string | null {
  return callee.kind === "symbol" ? callee.name : null;
}

export function guardOf(instr: AnyInstr): Operand | undefined {
  if (instr.op === "load" || instr.op === "length") return instr.args[1];
  return isBinary(instr) ? instr.args[2] : undefined;
}

/** Running out of memory or stack does not count: those traps may come and go. */
export function mayTrap(instr: AnyInstr): boolean {
  switch (instr.op) {
    case "check":
    case "checknull":
    case "checksize":
    case "call":
    case "tailcall":
      return true;
    case "div":
    case "rem":
    case "udiv":
    case "urem": {
      const [, divisor, guard] = instr.args;
      return guard === undefined && (divisor.kind !== "const" || divisor.value === 0n);
    }
    default:
      return false;
  }
}

/** Its result depends on its operands alone, and it cannot fail: it may run wherever they are available, or not at all. */
export function isPure(instr: AnyInstr): boolean {
  return isBinary(instr) ? !mayTrap(instr) : instr.op === "copy" || instr.op === "select" || instr.op === "length";
}

/** Run again on the same operands it does the same, so a second one is redundant, even though the first may trap. */
export function isRepeatable(instr: AnyInstr): boolean {
  return isPure(instr) || isBinary(instr) || isCheck(instr);
}

/** It must run even if nothing uses its results. */
export function hasEffect(instr: AnyInstr): boolean {
  return instr.op === "store" || TERMINATOR_OPS.has(instr.op) || mayTrap(instr);
}

/** It cannot fault wherever its operands are available. Whether memory holds the same there is another question. */
export function isSafeLoad(instr: AnyInstr): boolean {
  return instr.op === "load" && instr.alias !== "any";
}

export function classesOverlap(a: AliasClass, b: AliasClass): boolean {
  return a === b || a === "any" || b === "any";
}

/** Whether a word of this class may hold the address of an array, a record or an object. */
export function mayHoldReference(alias: AliasClass): boolean {
  return alias === "array" || alias.includes(".");
}
