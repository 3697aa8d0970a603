import type { Edge } from "../../graph/graph.ts";
import { throughCopies } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import { isBinary } from "../../ir/effects.ts";
import { type Block, type Branch, phiArg, testOnEdge } from "../../ir/ir.ts";
import { isConstant, type Operand, sameOperand } from "../../ir/operand.ts";
import { COMPARISONS, type CompareOp, fold, foldOperands, isComparison } from "../../ir/operators.ts";

/** What the branch that ends a join will do when control enters by one given edge. */
export type BranchOutcome =
  /** On this edge the test compares two constants. */
  | { readonly reason: "constant"; readonly target: Block; readonly operands: readonly Operand[] }
  /** A branch on the way to this edge has settled the same question. */
  | { readonly reason: "implied"; readonly target: Block; readonly earlier: Block }
  /** The test looks at the 0 or 1 of a comparison, and could make that comparison itself. */
  | { readonly reason: "comparison"; readonly target: null; readonly value: Operand };

/** How many blocks back an earlier branch is looked for. */
const LOOK_BACK = 6;

export function outcomeOnEdge(edit: Editor, pred: Block, { block: join, test, args }: Branch): BranchOutcome | null {
  const operands = args.map(evaluatorFor(edit, pred, join));
  const [left, right] = operands;
  const targetIf = (holds: boolean): Block => join.succs[holds ? 0 : 1];
  const folded = foldOperands(test, left, right);
  if (folded) return { reason: "constant", target: targetIf(folded.value === 1n), operands };

  let [from, to] = [pred, join];
  for (let steps = 0; steps < LOOK_BACK; steps++) {
    const holds = impliedByEdge(edit, { from, to }, test, operands);
    if (holds !== null) return { reason: "implied", target: targetIf(holds), earlier: from };
    if (from.preds.length !== 1) break;
    [from, to] = [from.preds[0], from];
  }

  const definition = edit.definitionOf(left);
  const comparesHere =
    definition?.block === pred && isComparison(definition.op) && left !== throughCopies(edit, args[0]);
  const testsTruth = (test === "eq" || test === "ne") && isConstant(right, 0n);
  return comparesHere && testsTruth ? { reason: "comparison", target: null, value: left } : null;
}

/** Gives what an operand stands for at the end of the join, with its φs chosen and its constants folded. */
function evaluatorFor(edit: Editor, pred: Block, join: Block): (operand: Operand) => Operand {
  function evaluate(operand: Operand): Operand {
    const definition = edit.definitionOf(operand);
    if (definition?.block !== join) return throughCopies(edit, operand);
    return definition.op === "phi" ? throughCopies(edit, phiArg(definition, pred)) : (known.get(operand) ?? operand);
  }
  const known = new Map<Operand, Operand>();
  for (const instr of join.body) {
    if (instr.op === "copy") known.set(instr.results[0], evaluate(instr.args[0]));
    if (!isBinary(instr)) continue;
    const folded = foldOperands(instr.op, evaluate(instr.args[0]), evaluate(instr.args[1]));
    if (folded) known.set(instr.results[0], folded);
  }
  return evaluate;
}

/** Whether taking the edge shows that `left test right` holds, or that it fails; null if neither. */
function impliedByEdge(edit: Editor, edge: Edge<Block>, test: CompareOp, [left, right]: Operand[]): boolean | null {
  const { terminator } = edge.from;
  if (terminator.op !== "branch") return null;
  const taken = testOnEdge(terminator, edge.to);
  const [a, b] = terminator.args.map((arg) => throughCopies(edit, arg));
  if (sameOperand(a, left) && sameOperand(b, right)) return implies(taken, test);
  return sameOperand(a, right) && sameOperand(b, left) ? implies(COMPARISONS[taken].swapped, test) : null;
}

/** One pair for each way in which two integers can be ordered, as signed and as unsigned numbers. */
const ORDERINGS = [
  [0n, 0n],
  [0n, 1n],
  [1n, 0n],
  [-1n, 0n],
  [0n, -1n],
] as const;

function implies(known: CompareOp, test: CompareOp): boolean | null {
  const answers = new Set(ORDERINGS.filter(([a, b]) => fold(known, a, b)).map(([a, b]) => fold(test, a, b)));
  return answers.size === 1 ? answers.has(1n) : null;
}
