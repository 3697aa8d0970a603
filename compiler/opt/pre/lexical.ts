// The candidates of lazy code motion: expressions that are spelled the same, with one operator and the same variables.
// Only those that could be redundant are listed, which keeps the sets of a long function small.
import { canonical, ExpressionTable } from "../../analysis/dataflow/expression-table.ts";
import { isComputation } from "../../analysis/dataflow/expressions.ts";
import { resultOf } from "../../analysis/loops/ssa-graph.ts";
import { entryFor } from "../../core/maps.ts";
import type { Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import type { Block, BodyInstr } from "../../ir/ir.ts";
import { isValue, type Value } from "../../ir/operand.ts";
import { isFoldedIntoAddress } from "../address-mode.ts";
import type { Candidate } from "./equations.ts";
import type { Refusals } from "./refusals.ts";
import { type PreVariable, Variables } from "./variables.ts";

/** Lists the expressions of which some computation is `wanted`. With `weighsCost`, what costs nothing is left out. */
export function lexicalCandidates(
  edit: Editor,
  wanted: (instr: BodyInstr) => boolean,
  weighsCost: boolean,
  refusals: Refusals | null,
): Candidate[] {
  const variables = new Variables(edit);
  const table = new ExpressionTable<BodyInstr[]>();
  for (const block of edit.dominators.order) {
    for (const instr of block.body) {
      if (!isComputation(instr)) continue;
      const expression = canonical({ op: instr.op, args: instr.args.map(variables.nameOf), block: undefined });
      const known = table.get(expression);
      if (known) known.push(instr);
      else table.set(expression, [instr]);
    }
  }
  const changesEachTrip = loopVarianceTest(edit, variables);
  /** A lone computation can be redundant only with itself, so only in a loop that may leave its operands alone. */
  function mayRepeat(instr: BodyInstr): boolean {
    const loop = edit.loops.loopOf(instr.block);
    const operand = loop && [...instr.args].filter(isValue).find((arg) => changesEachTrip(loop, arg));
    if (!loop) refusals?.set(instr, { kind: "once", instrs: [instr] });
    else if (operand) refusals?.set(instr, { kind: "varies", instrs: [instr], operand, header: loop.header });
    return loop !== null && !operand;
  }
  function isFree(all: readonly BodyInstr[]): boolean {
    if (!weighsCost || !all.some((instr) => isFoldedIntoAddress(edit, instr))) return false;
    for (const instr of all) refusals?.set(instr, { kind: "address-mode", instr });
    return true;
  }
  return table.entries
    .map(({ item }) => item)
    .filter((all) => all.some(wanted) && (all.length > 1 || mayRepeat(all[0])) && !isFree(all))
    .map((all) => candidateFor(edit, variables, all));
}

function loopVarianceTest(edit: Editor, variables: Variables): (loop: Loop<Block>, value: Value) => boolean {
  const { dominators, loops } = edit;
  const cache = new Map<PreVariable, Set<Loop<Block>>>();
  function loopsThatAlwaysAssign({ assignedIn }: PreVariable): Set<Loop<Block>> {
    const found = new Set<Loop<Block>>();
    for (const block of assignedIn) {
      const loop = loops.loopOf(block);
      if (loop?.latches.every((latch) => dominators.dominates(block, latch))) found.add(loop);
    }
    return found;
  }
  return (loop, value) => {
    const definition = edit.definitionOf(value);
    if (definition?.op !== "phi") return definition !== null && loop.blocks.has(definition.block);
    const variable = variables.of(value);
    return entryFor(cache, variable, () => loopsThatAlwaysAssign(variable)).has(loop);
  };
}

function candidateFor(edit: Editor, variables: Variables, computations: readonly BodyInstr[]): Candidate {
  const { dominators } = edit;
  const [model] = computations;
  const args = [...model.args];
  const mentioned = args.filter(isValue).map((arg) => variables.of(arg));
  const valuesOf = (instr: BodyInstr): Value[] => [...instr.args].filter(isValue);
  const isUpward = (instr: BodyInstr): boolean =>
    valuesOf(instr).every((arg) => edit.homeOf(arg) !== instr.block || edit.definitionOf(arg)?.op === "phi");
  const isDownward = (instr: BodyInstr): boolean =>
    valuesOf(instr).every((arg) => (variables.of(arg).lastIn.get(instr.block) ?? arg) === arg);
  return {
    expression: { op: model.op, args: args.map(variables.nameOf) },
    model,
    computations,
    upward: computations.filter(isUpward),
    downward: new Map(computations.filter(isDownward).map((instr) => [instr.block, resultOf(instr)])),
    alteredIn: mentioned.flatMap((variable) => [...variable.assignedIn]),
    alteredOn: mentioned.flatMap((variable) => variable.assignedOn),
    setters: () => mentioned.flatMap((variable) => variable.definitions),
    killable: true,
    operandsOn: (edge) => args.map((arg) => (isValue(arg) ? variables.of(arg).arriving(edge, dominators) : arg)),
  };
}
