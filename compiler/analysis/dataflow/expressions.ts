// Available and anticipated expressions (Cocke; Morel and Renvoise), by name. Works before and in SSA form.
// An expression is available where every path has computed it since its operands were last set, and anticipated
// where every path will compute it before they are next set.

import type { BitSet } from "../../core/bit-set.ts";
import { addTo } from "../../core/maps.ts";
import type { Steps } from "../../core/step.ts";
import {
  type DataflowEvent,
  type DataflowProblem,
  type DataflowState,
  type Solution,
  solve,
} from "../../graph/dataflow.ts";
import { isRepeatable } from "../../ir/effects.ts";
import { type Block, type Instr, type IrFunction, instrsOf, instrsOfBlock } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { canonical, ExpressionTable, expressionOf, showExpression } from "./expression-table.ts";

type ExpressionSteps = Steps<DataflowEvent<Block>, DataflowState<Block>, Solution>;

/** It computes something that is worth not computing twice. */
export function isComputation(instr: Instr): boolean {
  return isRepeatable(instr) && instr.op !== "copy" && instr.results.length > 0;
}

export function findAvailable(fn: IrFunction): ExpressionSteps {
  const { facts, compute, assign } = expressionsOf(fn);
  return solve(fn, {
    ...facts,
    direction: "forward",
    transfer(block, available) {
      for (const instr of instrsOfBlock(block)) {
        compute(instr, available);
        assign(instr, available);
      }
    },
  });
}

export function findAnticipated(fn: IrFunction): ExpressionSteps {
  const { facts, compute, assign } = expressionsOf(fn);
  return solve(fn, {
    ...facts,
    direction: "backward",
    transfer(block, anticipated) {
      for (const instr of instrsOfBlock(block).reverse()) {
        assign(instr, anticipated);
        compute(instr, anticipated);
      }
    },
  });
}

interface Expressions {
  readonly facts: Pick<DataflowProblem<Block>, "meet" | "size" | "describe">;
  /** Adds what the instruction computes. */
  readonly compute: (instr: Instr, set: BitSet) => void;
  /** Takes out the expressions that mention what it sets. */
  readonly assign: (instr: Instr, set: BitSet) => void;
}

function expressionsOf(fn: IrFunction): Expressions {
  const table = new ExpressionTable<number>();
  const texts: string[] = [];
  const bits = new Map<Instr, number>();
  const mentions = new Map<Operand, number[]>();
  for (const instr of instrsOf(fn).filter(isComputation)) {
    const written = expressionOf(instr, (operand) => operand);
    const expression = canonical(written);
    let bit = table.get(expression);
    if (bit === undefined) {
      bit = texts.push(showExpression(written)) - 1;
      table.set(expression, bit);
      for (const arg of expression.args) addTo(mentions, arg, bit);
    }
    bits.set(instr, bit);
  }
  return {
    facts: { meet: "intersection", size: texts.length, describe: (bit) => texts[bit] },
    compute(instr, set) {
      const bit = bits.get(instr);
      if (bit !== undefined) set.add(bit);
    },
    assign(instr, set) {
      for (const result of instr.results) for (const bit of mentions.get(result) ?? []) set.delete(bit);
    },
  };
}
