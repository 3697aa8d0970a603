// The parts from which a target states what its instructions mean, and the meaning of those that all targets have.
import { invariant, present } from "../../core/invariant.ts";
import { constant } from "../../ir/operand.ts";
import type { BinaryOp } from "../../ir/operators.ts";
import { isMemory } from "../draft.ts";
import type { Address, Argument, FrameWord, MachineDraft } from "../ir.ts";
import type { Effect, MemoryClass, Place, Term } from "./meaning.ts";

export function binary(op: BinaryOp, left: Term, right: Term): Term {
  return { kind: "binary", op, left, right };
}

function operand(index: number): Place {
  return { kind: "operand", index };
}

export function addressOf(arg: Argument): Term {
  invariant(isMemory(arg), "only memory has an address");
  if (arg.kind === "frame") return arg;
  const { symbol, base, index, scale, displacement } = arg;
  const terms: Term[] = symbol ? [symbol] : [];
  if (base !== null) terms.push(operand(base));
  if (index !== null) terms.push(scale === 1 ? operand(index) : binary("mul", operand(index), constant(scale)));
  if (displacement !== 0n || terms.length === 0) terms.push(constant(displacement));
  return terms.reduce((sum, term) => binary("add", sum, term));
}

function classOf(arg: Address | FrameWord): MemoryClass {
  return arg.kind === "frame" ? "frame" : arg.alias;
}

/** What an argument holds: for memory, the word there. */
export function read(arg: Argument): Term {
  invariant(arg.kind !== "test", "a test holds no value");
  return isMemory(arg) ? { kind: "load", address: addressOf(arg), alias: classOf(arg) } : arg;
}

export function write(arg: Argument, value: Term): Effect {
  invariant(isMemory(arg), "only memory can be stored to");
  return { kind: "store", address: addressOf(arg), value, alias: classOf(arg) };
}

export function setResult(value: Term): Effect {
  return { kind: "set", place: operand(0), value };
}

/** The IR has only the signed product. Read without sign, a negative factor adds the other one to the high half. */
export function unsignedHighProduct(left: Term, right: Term): Term {
  const ifNegative = (factor: Term, other: Term): Term => binary("and", binary("sar", factor, constant(63)), other);
  return binary("add", binary("mulh", left, right), binary("add", ifNegative(left, right), ifNegative(right, left)));
}

export type Meaning = (instr: MachineDraft) => Effect | Effect[];

/** A target's `meaning`, from that of its own opcodes. */
export function meaningFrom(own: Iterable<readonly [string, Meaning]>): (instr: MachineDraft) => Effect[] {
  const meanings = new Map(own);
  return (instr) => {
    const effects = commonMeaning(instr) ?? present(meanings.get(instr.opcode), `meaning of ${instr.opcode}`)(instr);
    return Array.isArray(effects) ? effects : [effects];
  };
}

/** Null for a target's own opcodes. */
function commonMeaning({ opcode, args }: MachineDraft): Effect[] | null {
  switch (opcode) {
    case "entry":
      return [];
    case "move":
      return [setResult(operand(1))];
    case "const":
      return [setResult(read(args[0]))];
    case "call":
    case "tailcall":
      return [{ kind: opcode, callee: read(args[0]) }];
    case "check":
      return [{ kind: opcode, index: read(args[0]), length: read(args[1]) }];
    case "checksize":
      return [{ kind: opcode, size: read(args[0]) }];
    case "checknull":
      return [{ kind: opcode, pointer: read(args[0]) }];
    case "jump":
    case "return":
    case "unreachable":
      return [{ kind: opcode }];
    default:
      return null;
  }
}
