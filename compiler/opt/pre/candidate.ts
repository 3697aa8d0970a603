// What code motion needs to know of an expression. Lazy code motion says it of lexical expressions, and
// value-driven code motion of values; the equations and the rewriting are the same for both.

import type { Expression } from "../../analysis/dataflow/expression-table.ts";
import { hasEffect, isSafeLoad } from "../../ir/effects.ts";
import type { Block, BodyInstr } from "../../ir/ir.ts";
import type { Operand, Value } from "../../ir/operand.ts";

export interface Edge {
  readonly from: Block;
  readonly to: Block;
}

export interface Candidate {
  /** For display. */
  readonly expression: Expression;
  /** One of its computations, of which new ones are copies. */
  readonly model: BodyInstr;
  /** The computations that would give the same at the top of their block. */
  readonly upward: readonly BodyInstr[];
  /** The results that still hold it at the bottom of their block. */
  readonly downward: ReadonlyMap<Block, Value>;
  /** It cannot move up through these, since they set an operand. */
  readonly alteredIn: Iterable<Block>;
  readonly alteredOn: Iterable<Edge>;
  /** What alters it also ends its availability. That is so for names, but a value is never killed. */
  readonly killable: boolean;
  /** The operands for a computation on an edge. `held` gives what holds an earlier candidate there. */
  readonly operandsOn: (edge: Edge, held: (inner: Candidate) => Operand) => Operand[];
}

/** Nothing that may trap can move up past it. */
export function isBarrier(instr: BodyInstr): boolean {
  return hasEffect(instr) || (instr.op === "load" && !isSafeLoad(instr));
}
