import type { Fact } from "../../analysis/ranges/facts.ts";
import type { Proof } from "../../analysis/ranges/inequalities.ts";
import { rangesTable } from "../../analysis/ranges/ranges.explain.ts";
import type { Ranges } from "../../analysis/ranges/ranges.ts";
import type { Guide } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import { type Operand, showOperand } from "../../ir/operand.ts";
import { OPERATORS } from "../../ir/operators.ts";
import { showInstr } from "../../ir/print.ts";
import type { RewriteEvent } from "./range-rewrites.ts";
import { checkKeptWords, divisorKeptWords, rangeWords } from "./ranges.reasons.ts";

function showFact({ subject, offset, test, other }: Fact): string {
  const shift = offset === 0n ? "" : offset > 0n ? ` + ${offset}` : ` - ${-offset}`;
  return `${subject.name}${shift} ${OPERATORS[test].sign} ${showOperand(other)}`;
}

export function premisesOf(proof: Proof): string[] {
  const all = proof.map((step) => ("subject" in step ? showFact(step) : `every edge into ${step.block.label}`));
  return [...new Set(all)];
}

function because(proof: Proof): string {
  return proof.length === 0 ? "" : `, going by ${listOf(premisesOf(proof).slice(0, 3))}`;
}

export const rangeRewritesGuide: Guide<RewriteEvent, Ranges> = {
  title: "Removing checks by ranges",
  departures:
    "Integers wrap, so a proof uses a definition only where intervals show that to be safe. Partially redundant checks are not moved: loops are versioned instead.",
  pseudocode: `
    find the range of every value
    if it has one member, use that       @single-value
    for each check i < n
      if 0 ≤ i and i - n ≤ -1 are proved
        turn it into an assume           @check-removed
      else keep it                       @check-kept
    drop a checksize of a size ≥ 0       @size-proved
    for each division x / y or x % y
      if 0 ≤ x < 2y, compare instead     @wraps-once
      if x ≥ 0 and y is known, multiply  @reciprocal
      if y > 0, give it a guard          @divisor-proved
      else it may still trap             @divisor-kept
      if x, y ≥ 0, make it unsigned      @unsigned
    fold a branch that goes one way      @branch-decided`,
  words: {
    "single-value": ({ value, only }) => `The range of ${value.name} holds only ${only}, so that takes its place.`,
    "check-removed": ({ index, length, range, proof, pad }) =>
      `The check ${showOperand(index)} < ${showOperand(length)} cannot fail: ${rangeWords(index, range)} and below ${showOperand(length)}${because(proof)}. It becomes an assume${pad ? `, up in ${pad.label}` : ""}.`,
    "check-kept": checkKeptWords,
    "size-proved": ({ instr, range }) =>
      `\`${showInstr(instr)}\` goes: ${rangeWords(instr.args[0], range)}, and cannot be negative here.`,
    "divisor-proved": ({ instr, range }) =>
      `\`${showInstr(instr)}\` cannot trap: ${rangeWords(instr.args[1], range)} here. Its guard keeps it below the tests that show this.`,
    "divisor-kept": divisorKeptWords,
    "wraps-once": ({ instr, dividend, divisor }) =>
      `${showOperand(dividend)} is not negative and less than twice ${showOperand(divisor)}, so the quotient is 0 or 1, and a comparison replaces the division: \`${showInstr(instr)}\`.`,
    reciprocal: ({ dividend, divisor, range, multiplier, shift }) =>
      `${rangeWords(dividend, range)}, and for all of those, dividing by ${divisor} is the same as multiplying by ${multiplier} and dropping ${shift} bits.`,
    unsigned: ({ instr, dividend }) =>
      `Neither ${showOperand(dividend)} nor its divisor is negative here, so no sign needs fixing: the division becomes \`${showInstr(instr)}\`.`,
    "branch-decided": ({ block, taken, operands, ranges, proof }) => {
      const values = operands.flatMap((operand, k) => (operand.kind === "const" ? [] : rangeWords(operand, ranges[k])));
      const why = proof.length > 0 ? because(proof) : `: ${listOf(values, "it compares constants")}`;
      return `The branch on ${listOf(operands.map(showOperand))} in ${block.label} always goes to ${taken.label}${why}.`;
    },
  },
  tally: {
    "check-removed": "bounds checks removed",
    "check-kept": "bounds checks not proved",
    "size-proved": "size checks removed",
    "divisor-proved": "divisor checks removed",
    "wraps-once": "divisions made comparisons",
    reciprocal: "divisions made multiplications",
    unsigned: "divisions made unsigned",
    "single-value": "values made constant",
    "branch-decided": "branches folded",
  },
  state: (ranges, event) => [
    ...("proof" in event && event.proof.length > 0 ? [{ title: "proof", items: premisesOf(event.proof) }] : []),
    rangesTable(ranges, subjectOf(event)),
  ],
};

function subjectOf(event: RewriteEvent): Operand | undefined {
  if (event.kind === "single-value") return event.value;
  if (event.kind === "check-removed") return event.index;
  if ("dividend" in event) return event.dividend;
  if (event.kind === "branch-decided") return event.operands[0];
  return event.instr.args[event.kind === "divisor-proved" || event.kind === "divisor-kept" ? 1 : 0];
}
