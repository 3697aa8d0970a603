import { isBinary, isPure } from "../../ir/effects.ts";
import { type Block, type BodyInstr, type Call, type Instr, phiArg } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { type BinaryOp, OPERATORS } from "../../ir/operators.ts";

/** One step of what is still to be done to the result of a call: `result op operand`. */
interface Pending {
  readonly op: BinaryOp;
  readonly operand: Operand;
}

export interface TailPosition {
  readonly call: Call;
  /** Empty for a true tail call. Every operand is available at the end of the call's block. */
  readonly pending: readonly Pending[];
  /** What follows the call in its block and depends on it. */
  readonly dependents: readonly BodyInstr[];
}

/** What a value is made of: the call's result at `index`, and what was done to it since. */
interface Derived {
  readonly kind: "derived";
  readonly index: number;
  readonly pending: readonly Pending[];
}

/** The operator of the accumulator that can do these steps: subtractions go with sums. */
export function accumulatorOpOf(pending: readonly Pending[]): BinaryOp | undefined {
  const op = pending.at(0)?.op;
  return op === "sub" ? "add" : op;
}

/**
 * Follows a call's results along the straight path to a return, through copies, jumps, φs and arithmetic that an
 * accumulator could do beforehand. The obstacle is the first instruction that is none of those.
 */
export function tailPositionOf(call: Call, resultCount: number): TailPosition | { readonly obstacle: Instr } {
  if (call.op === "tailcall") return { call, pending: [], dependents: [] };
  const resolved = new Map<Operand, Operand | Derived>();
  for (const [index, result] of call.results.entries()) resolved.set(result, { kind: "derived", index, pending: [] });
  const resolve = (operand: Operand): Operand | Derived => resolved.get(operand) ?? operand;
  const dependents: BodyInstr[] = [];
  const visited = new Set<Block>();

  let { block } = call;
  for (let start = block.body.indexOf(call) + 1; ; start = 0) {
    visited.add(block);
    for (let at = start; at < block.body.length; at++) {
      const instr = block.body[at];
      const args = (instr.args as readonly Operand[]).map(resolve);
      // Pure work that does not need the result can just as well be done first, if it is in the same block.
      if (block === call.block && isPure(instr) && args.every((arg) => arg.kind !== "derived")) continue;
      const equivalent = instr.op === "copy" ? args[0] : accumulated(instr, args);
      if (!equivalent) return { obstacle: instr };
      for (const result of instr.results) resolved.set(result, equivalent);
      if (block === call.block) dependents.push(instr);
    }
    const [next] = block.succs;
    if (block.terminator.op !== "jump" || visited.has(next)) break;
    const arriving = next.phis.map((phi) => resolve(phiArg(phi, block)));
    for (const [k, phi] of next.phis.entries()) resolved.set(phi.results[0], arriving[k]);
    block = next;
  }

  const obstacle = block.terminator;
  if (obstacle.op !== "return" || call.results.length !== resultCount) return { obstacle };
  const returned = obstacle.args.map(resolve);
  if (!returned.every((value, k): value is Derived => value.kind === "derived" && value.index === k))
    return { obstacle };
  const pending = returned.flatMap((value) => value.pending);
  return pending.length > 0 && resultCount > 1 ? { obstacle } : { call, pending, dependents };
}

/** Wrapping sums and products can be done in any order, and give the same bits. */
function accumulated(instr: BodyInstr, [left, right]: readonly (Operand | Derived)[]): Derived | null {
  if (!isBinary(instr)) return null;
  const { associative, commutative } = OPERATORS[instr.op];
  if (!(associative && commutative) && instr.op !== "sub") return null;
  const [result, operand] = right.kind === "derived" && commutative ? [right, left] : [left, right];
  if (result.kind !== "derived" || operand.kind === "derived") return null;
  const step = { op: instr.op, operand };
  if (result.pending.length > 0 && accumulatorOpOf(result.pending) !== accumulatorOpOf([step])) return null;
  return { ...result, pending: [...result.pending, step] };
}
