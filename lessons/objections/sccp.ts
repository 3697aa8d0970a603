// Why constant propagation does not do what a student expects.
import { resultOf } from "../../compiler/analysis/loops/ssa-graph.ts";
import { listOf, namesOf } from "../../compiler/core/words.ts";
import { showTest } from "../../compiler/ir/print.ts";
import { quotedInstr, titleOf } from "../../compiler/opt/phrases.ts";
import { BOTTOM, isLiteral, TOP } from "../../compiler/opt/scalar/lattice.ts";
import { sccpGuide } from "../../compiler/opt/scalar/sccp.explain.ts";
import { showCell } from "../../compiler/opt/scalar/sccp.reasons.ts";
import type { Propagation, SccpEvent } from "../../compiler/opt/scalar/sccp.ts";
import { SettledConstants } from "../questions/ssa/constants.ts";
import { isCellText, operandBeliefs, testOutcome, whyCellIsNot } from "../questions/ssa/lattice-reasons.ts";
import { definitionNamed, isParameterOf, ssaCodeOf, valuesReadBy, valueUniverse } from "../questions/ssa/ssa-values.ts";
import { type Guess, objectionsOf } from "./objection.ts";

function whyNotNext(name: string, state: Propagation): string | null {
  const { fn } = state.edit;
  if (isParameterOf(fn, name)) return `${name} is a parameter. It is ⊥ from the start, and can drop no further.`;
  const instr = definitionNamed(fn, name);
  if (!instr) return null;
  const cell = state.cellOf(resultOf(instr));
  if (cell === BOTTOM) return `${name} is ⊥ already, and can drop no further.`;
  if (cell === TOP) return `The pass has yet to come to ${name}, in ${instr.block.label}.`;
  if (state.ssaWork.has(instr)) return `${name} is due for another look, but it has to wait its turn.`;
  const operands = valuesReadBy(instr);
  if (operands.length === 0) return `${quotedInstr(instr)} reads no value, so nothing can change it.`;
  return `${name} reads ${listOf(operands)}, and nothing has changed there since the pass last looked at it.`;
}

function againstEvaluation(
  { instr, cell }: SccpEvent & { kind: "meet" | "evaluate" },
  state: Propagation,
  { about, given }: Guess,
): string | null {
  const name = titleOf(instr);
  if (about === "instr") return whyNotNext(given, state);
  const isOfResult = ["cell", "cell.value", "words"].includes(about) || about.split(" ").includes(name);
  return isOfResult && cell.kind !== "array" && isCellText(given) && given !== showCell(cell)
    ? whyCellIsNot(instr, given, state)
    : null;
}

// Once the rewriting starts, the reasons are gone from the pass's own code.
function settledFor({ compiler }: Guess): SettledConstants {
  return new SettledConstants(ssaCodeOf(compiler));
}

export const SCCP_OBJECTIONS = objectionsOf([sccpGuide], {
  evaluate: againstEvaluation,
  meet: againstEvaluation,
  decide({ instr, targets }, state, { about, given, isMissing }) {
    if (about !== "targets" || instr.op !== "branch") return null;
    const { succs } = instr.block;
    if (isMissing && targets.length > 1) return `Here ${testOutcome(instr, state)}.`;
    if (isMissing)
      return `A branch always goes somewhere. Here ${operandBeliefs(instr.args, state)}: does ${showTest(instr)} hold?`;
    const way = namesOf(succs).indexOf(given);
    if (way < 0) return `The branch in ${instr.block.label} has two ways out, and ${given} is neither of them.`;
    return `The branch goes to ${given} only if its test ${way === 0 ? "holds" : "fails"}. But ${testOutcome(instr, state)}.`;
  },
  unreachable(_, __, guess) {
    if (guess.about !== "blocks") return null;
    const settled = settledFor(guess);
    const block = settled.fn.blocks.find(({ label }) => label === guess.given);
    if (!block) return null;
    return guess.isMissing ? settled.blockPointer(block) : settled.blockReason(block);
  },
  constant({ instr }, _, guess) {
    const { about, given } = guess;
    const settled = settledFor(guess);
    if (about === "literal" && isCellText(given)) return settled.whyNot(titleOf(instr), given);
    const isValueName = about === "instr" && valueUniverse(settled.fn).names.includes(given);
    return isValueName && !isLiteral(settled.cellNamed(given)) ? settled.valueReason(given) : null;
  },
});
