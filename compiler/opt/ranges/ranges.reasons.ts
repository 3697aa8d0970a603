import {
  ANY_LENGTH,
  contains,
  FULL,
  isSingle,
  showValueRange,
  type ValueRange,
} from "../../analysis/ranges/value-range.ts";
import { wordsOf } from "../../core/explanation.ts";
import type { Reason, Reasons } from "../../core/inquiry.ts";
import { listOf } from "../../core/words.ts";
import type { Division, Instr } from "../../ir/ir.ts";
import { type Operand, showOperand } from "../../ir/operand.ts";
import { showInstr, showTest } from "../../ir/print.ts";
import { quotedInstr } from "../phrases.ts";
import type { RewriteEvent } from "./range-rewrites.ts";
import type { RangeRefusal } from "./refusals.ts";
import { notVersionedWords } from "./version-loops.explain.ts";
import type { Refusal, Uncovered } from "./version-loops.ts";

export function rangeWords(operand: Operand, range: ValueRange): string {
  if (operand.kind === "const") return `${operand.value} is a constant`;
  return `${showOperand(operand)} ${contains(range, FULL) ? "may be anything" : `is in ${showValueRange(range)}`}`;
}

export function checkKeptWords({ instr, range, proved }: RewriteEvent & { kind: "check-kept" }): string {
  if (range.hi < 0n) return `\`${showInstr(instr)}\` stays: the index is negative, so it always traps.`;
  const doubts = [proved.lower ? [] : "at least 0", proved.upper ? [] : `below ${showOperand(instr.args[1])}`].flat();
  return `\`${showInstr(instr)}\` stays: ${rangeWords(instr.args[0], range)}, and nothing shows that it is ${doubts.join(" or ")}.`;
}

export function divisorKeptWords({ instr, range }: { instr: Division; range: ValueRange }): string {
  return `${quotedInstr(instr)} must still test its divisor: ${rangeWords(instr.args[1], range)}, so it may not be positive.`;
}

function operandWords({ args }: Instr, ranges: readonly ValueRange[]): string {
  return listOf(
    ranges.flatMap((range, k) => (args[k].kind === "const" ? [] : rangeWords(args[k], range))),
    "its operands are constants",
  );
}

function checkKept(refusal: RangeRefusal & { kind: "check-kept" }): Reason {
  const { instr, range, proved, lengths, edit } = refusal;
  const [index, length] = instr.args;
  const definition = edit.definitionOf(length);
  const limit = definition?.op === "length" ? `length(${showOperand(definition.args[0])})` : showOperand(length);
  const extent = contains(lengths, ANY_LENGTH) ? "may be any length" : `is in ${showValueRange(lengths)}`;
  const name = showOperand(length);
  const ofLength = length.kind === "const" ? "" : ` ${name}${limit === name ? "" : `, which is ${limit},`} ${extent}.`;
  const because = `${checkKeptWords(refusal)}${proved.upper ? "" : ofLength}`;
  if (range.hi < 0n || range.lo >= lengths.hi)
    return { because, remedy: "The index is out of bounds whenever this runs, and the trap must stay." };
  const shown = showOperand(index);
  const tests = [proved.lower ? [] : `${shown} >= 0`, proved.upper ? [] : `${shown} < ${limit}`].flat();
  return { because, remedy: `It would go under an if, or a loop's test, that shows ${listOf(tests)}.` };
}

const FOR_A_COPY: Readonly<Record<Refusal, string>> = {
  "not-counted": "A copy needs a loop that steps a counter toward a bound set before it, and that rotate has turned.",
  calls: "Move the call or the allocation out of the loop, or have the callee inlined (:enable inline).",
  "too-long": "Split the loop into shorter ones.",
  budget: "Move the loop to a function of its own.",
  "few-trips": "A loop with more trips would get one.",
  "not-linear": "A copy needs an index such as i or 2 * i + k, where i is the counter and k is set before the loop.",
};

const UNCOVERED: Readonly<Record<Uncovered, readonly [why: string, remedy: string]>> = {
  index: ["its index is not linear in the loop's counter", FOR_A_COPY["not-linear"]],
  steep: ["its index moves so far on each trip that it might wrap", "A smaller factor in the index would allow it."],
  length: ["the array may be another on each trip", "Put the array in a variable before the loop."],
  guarded: [
    "an if in the loop tests its index or the counter, so the first or the last index may well be out of bounds",
    "Leave those trips out by the loop's own bounds, not by an if.",
  ],
  "outer-loop": ["only innermost loops get a check-free copy", "That would take a loop with no other in it."],
};

export const rangesReasons: Reasons<RangeRefusal> = {
  "give-up": ({ step }) => ({ because: wordsOf(step), remedy: "Nest its loops less deeply, or split the function." }),
  unreached: ({ block }) => ({
    because: `The ranges show that this code in ${block.label} never runs, so there is nothing to prove of it.`,
    remedy: "Nothing need change: the tests and checks above it let no value through.",
  }),
  "value-kept": ({ value, range }) =>
    isSingle(range)
      ? {
          because: `${value.name} can only be ${range.lo}, but ranges replaces no φ, copy, call or result that may trap, and no unused value.`,
          remedy: "Nothing need change: what is computed from it gets the benefit of that range.",
        }
      : {
          because: `${rangeWords(value, range)}, so no constant can take its place.`,
          remedy: "Its range would have to hold just one number. :explain ranges shows how it is found.",
        },
  "check-kept": checkKept,
  "size-kept": ({ instr, range }) => ({
    because: `${quotedInstr(instr)} stays: ${rangeWords(instr.args[0], range)}, and nothing shows that it is at least 0.`,
    remedy:
      range.hi < 0n
        ? "The size is always negative, and the trap must stay."
        : `It would go under a test of ${showOperand(instr.args[0])} >= 0.`,
  }),
  "divisor-kept": (refusal) => ({
    because: divisorKeptWords(refusal),
    remedy: `Under a test of ${showOperand(refusal.instr.args[1])} > 0 it would need none of its own.`,
  }),
  "division-kept": ({ instr, ranges }) =>
    instr.op === "udiv" || instr.op === "urem"
      ? {
          because: `${quotedInstr(instr)} is unsigned already, and ${operandWords(instr, ranges)}.`,
          remedy: "A small dividend and a constant divisor may allow a multiplication instead.",
        }
      : {
          because: `${quotedInstr(instr)} stays a signed division: ${operandWords(instr, ranges)}.`,
          remedy: "It gets a cheaper form where the dividend is known to be at least 0, and the divisor above 0.",
        },
  "division-wanted": ({ instr }) => ({
    because: `${quotedInstr(instr)} stays a division, because the setting division is keep.`,
    remedy: ":set division cheapen lets it take another form.",
  }),
  undecided: ({ instr, ranges }) => ({
    because: `The test \`${showTest(instr)}\` is not decided: ${operandWords(instr, ranges)}, and no proof rules out either way.`,
    remedy: "It would go if the ranges, or a test above it, left only one outcome.",
  }),
  "not-versioned": (refusal) => ({ because: notVersionedWords(refusal), remedy: FOR_A_COPY[refusal.reason] }),
  uncovered: ({ check, header, reason }) => ({
    because: `No test before the loop at ${header.label} stands for ${quotedInstr(check)}: ${UNCOVERED[reason][0]}.`,
    remedy: UNCOVERED[reason][1],
  }),
};
