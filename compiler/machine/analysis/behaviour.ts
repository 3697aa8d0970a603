// What an instruction may do besides setting its results, read off its meaning. The passes here know no opcode.
import type { Value } from "../../ir/operand.ts";
import { OPERATORS } from "../../ir/operators.ts";
import type { MachineDraft } from "../ir.ts";
import type { Effect, MemoryClass, Term } from "../target/meaning.ts";
import type { Target } from "../target/target.ts";

export interface Behaviour {
  readonly loads: readonly MemoryClass[];
  readonly stores: readonly MemoryClass[];
  /** It checks, divides, or touches an address that may be wild. */
  readonly traps: boolean;
  readonly calls: boolean;
  /** It starts the function, ends its block, or sets a register that is not allocated. */
  readonly anchored: boolean;
  /** Cycles until its result can be read. */
  readonly latency: number;
}

/** Typical of today's processors. All else takes one cycle. */
const CYCLES = { load: 4, multiply: 3, divide: 20 };

type Findings = { -readonly [K in keyof Behaviour]: Behaviour[K] } & { loads: MemoryClass[]; stores: MemoryClass[] };

export function behaviourOf(instr: MachineDraft, target: Target): Behaviour {
  const anchored = instr.opcode === "entry";
  const found: Findings = { loads: [], stores: [], traps: false, calls: false, anchored, latency: 1 };
  for (const effect of target.meaning(instr)) noteEffect(effect, found);
  return found;
}

function noteEffect(effect: Effect, found: Findings): void {
  switch (effect.kind) {
    case "set":
      found.latency = Math.max(found.latency, noteTerm(effect.value, found));
      found.anchored ||= effect.place.kind === "register";
      break;
    case "store":
      noteTerm(effect.value, found);
      found.stores.push(effect.alias);
      found.traps ||= effect.alias === "any";
      break;
    case "check":
      noteTerm(effect.index, found);
      noteTerm(effect.length, found);
      found.traps = true;
      break;
    case "checksize":
      noteTerm(effect.size, found);
      found.traps = true;
      break;
    case "checknull":
      noteTerm(effect.pointer, found);
      found.traps = true;
      break;
    case "call":
      found.calls = true;
      break;
    default:
      found.anchored = true;
  }
}

/** Returns the cycles that the term's loads, products and quotients take. Sums and shifts come free with those. */
function noteTerm(term: Term, found: Findings): number {
  if (term.kind === "load") {
    found.loads.push(term.alias);
    found.traps ||= term.alias === "any";
    return CYCLES.load;
  }
  if (term.kind === "select") {
    return Math.max(noteTerm(term.condition, found), noteTerm(term.yes, found), noteTerm(term.no, found));
  }
  if (term.kind !== "binary") return 0;
  const { op, left, right } = term;
  const operands = Math.max(noteTerm(left, found), noteTerm(right, found));
  if (OPERATORS[op].divides) {
    found.traps ||= right.kind !== "const" || right.value === 0n;
    return operands + CYCLES.divide;
  }
  const isScale = right.kind === "const" && (right.value & (right.value - 1n)) === 0n;
  return op === "mulh" || (op === "mul" && !isScale) ? operands + CYCLES.multiply : operands;
}

/** All that it does is set its results. */
export function onlyComputes({ stores, traps, calls, anchored }: Behaviour): boolean {
  return stores.length === 0 && !traps && !calls && !anchored;
}

/** It reads a cell or a field. Machine code no longer says which check made that safe, so any earlier one may have. */
export function needsGuard({ loads }: Behaviour): boolean {
  return loads.some((alias) => alias !== "length" && alias !== "global" && alias !== "frame");
}

export function resultsOf({ operands }: MachineDraft): Value[] {
  return operands.filter(({ role }) => role === "def").map(({ value }) => value);
}

/** Each value once. */
export function inputsOf({ operands }: MachineDraft): Value[] {
  const inputs: Value[] = [];
  for (const { role, value } of operands) if (role === "use" && !inputs.includes(value)) inputs.push(value);
  return inputs;
}

/** A constant of more than 32 bits, which takes a long instruction or several short ones. */
export function isWideConstant({ opcode, args }: MachineDraft): boolean {
  return opcode === "const" && args[0].kind === "const" && args[0].value !== BigInt.asIntN(32, args[0].value);
}
