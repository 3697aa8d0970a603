// Why range analysis, and the removal of checks, do not find what a student expects. The lessons show these on the
// source, so the words are the source's: `length(a)`, and not `t1`.
import { rangesGuide } from "../../compiler/analysis/ranges/ranges.explain.ts";
import type { Ranges } from "../../compiler/analysis/ranges/ranges.ts";
import { showValueRange } from "../../compiler/analysis/ranges/value-range.ts";
import { counted, listOf } from "../../compiler/core/words.ts";
import { isBinary } from "../../compiler/ir/effects.ts";
import type { Instr } from "../../compiler/ir/ir.ts";
import { isValue, type Operand, showOperand, type Value } from "../../compiler/ir/operand.ts";
import { MAX_INT, OPERATORS } from "../../compiler/ir/operators.ts";
import { premisesOf, rangeRewritesGuide } from "../../compiler/opt/ranges/range-rewrites.explain.ts";
import { notVersionedWords, versionGuide } from "../../compiler/opt/ranges/version-loops.explain.ts";
import { ssaValuesOf, valuesReadBy } from "../questions/ssa/ssa-values.ts";
import { objectionsOf } from "./objection.ts";
import { expectsInstead } from "./options.ts";

const DEEPEST = 3;

/** The instruction of a temporary, where the source has an expression in its place. */
function spelledOut(operand: Operand, { facts }: Ranges, depth: number): Instr | undefined {
  const instr = isValue(operand) && !operand.type && depth < DEEPEST ? facts.definitionOf(operand) : undefined;
  return instr && (instr.op === "length" || isBinary(instr)) ? instr : undefined;
}

function sourceOperation(instr: Instr, ranges: Ranges, depth = 0): string {
  const [left, right] = instr.args.map((arg) => sourceOperand(arg, ranges, depth + 1));
  return isBinary(instr) ? `${left} ${OPERATORS[instr.op].sign} ${right}` : `length(${left})`;
}

function sourceOperand(operand: Operand, ranges: Ranges, depth = 0): string {
  const instr = spelledOut(operand, ranges, depth);
  if (!instr) return isValue(operand) ? operand.variable : showOperand(operand);
  const text = sourceOperation(instr, ranges, depth);
  return depth > 0 && isBinary(instr) ? `(${text})` : text;
}

function sourceFact(fact: string, ranges: Ranges): string {
  const values = new Map(ssaValuesOf(ranges.fn).map((value) => [value.name, value]));
  return fact.replace(/[\w.]+/g, (word) => {
    const value = values.get(word);
    return value ? sourceOperand(value, ranges) : word;
  });
}

function inputsOf(instr: Instr, ranges: Ranges, depth = 1): Value[] {
  return valuesReadBy(instr).flatMap((arg) => {
    const inner = spelledOut(arg, ranges, depth);
    return inner && isBinary(inner) ? inputsOf(inner, ranges, depth + 1) : arg;
  });
}

function overflowIn(index: Operand, ranges: Ranges): string {
  const sum = ranges.facts.definitionOf(index);
  if (sum?.op !== "add") return "";
  const [left, right] = sum.args.map((arg) => ranges.at(arg, ranges.facts.before(sum)));
  return left.hi + right.hi > MAX_INT
    ? ` ${sourceOperation(sum, ranges)} may be too big for 64 bits, and come out negative.`
    : "";
}

const ANALYSIS = objectionsOf([rangesGuide], {
  range({ value, instr, range }, ranges, { given }) {
    if (!/^-?\d+$/.test(given) || !isBinary(instr)) return null;
    const number = BigInt(given);
    if (number === range.lo || number === range.hi)
      return `${given} is the other end of the range of ${value.variable}.`;
    const inputs = [...new Set(inputsOf(instr, ranges))].map(
      (input) => `${sourceOperand(input, ranges)} in ${showValueRange(ranges.at(input, ranges.facts.before(instr)))}`,
    );
    const isInside = range.lo < number && number < range.hi;
    const verdict = isInside
      ? `has ${given} inside it, and not at an end`
      : `never gets as ${number > range.hi ? "high" : "low"} as ${given}`;
    return `With ${listOf(inputs, "these operands")}, the range of ${sourceOperation(instr, ranges)} ${verdict}.`;
  },
});

const CHECKS = objectionsOf([rangeRewritesGuide], {
  "check-kept"(event, ranges, guess) {
    if (!expectsInstead(guess, event, "check-removed")) return null;
    const { instr, proved } = event;
    const [index, length] = instr.args.map((arg) => sourceOperand(arg, ranges));
    const [lower, upper] = ["at least 0", `below ${isValue(instr.args[1]) ? length : `the length (${length})`}`];
    if (!proved.lower && !proved.upper) return `Nothing shows that ${index} is ${lower}, or that it is ${upper}.`;
    if (proved.lower) return `${index} is ${lower}, but nothing shows that it is ${upper}.`;
    return `${index} is ${upper}, but nothing shows that it is ${lower}.${overflowIn(instr.args[0], ranges)}`;
  },
  "check-removed"(event, ranges, guess) {
    if (!expectsInstead(guess, event, "check-kept")) return null;
    const [index, length] = [event.index, event.length].map((arg) => sourceOperand(arg, ranges));
    const facts = premisesOf(event.proof).map((fact) => sourceFact(fact, ranges));
    const upper = facts.length > 0 ? `, since ${listOf(facts.slice(0, 2))} holds on the way there` : "";
    return `No value of ${index} could fail it. It is never below ${event.range.lo} there, and it is below ${length}${upper}.`;
  },
});

const VERSIONS = objectionsOf([versionGuide], {
  version: (event, _, guess) =>
    expectsInstead(guess, event, "not-versioned")
      ? `The index follows the loop's counter, so each one lies between the first and the last. Those are known before the loop, and here ${counted(event.tests.length, "test")} can vouch for both.`
      : null,
  "not-versioned": (event, _, guess) => (expectsInstead(guess, event, "version") ? notVersionedWords(event) : null),
});

export const RANGES_OBJECTIONS = [ANALYSIS, CHECKS, VERSIONS];
