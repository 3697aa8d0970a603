// Exercises on sparse conditional constant propagation.
import { resultOf } from "../../../compiler/analysis/loops/ssa-graph.ts";
import type { Random } from "../../../compiler/core/random.ts";
import { reachableFrom } from "../../../compiler/graph/graph.ts";
import { isBinary } from "../../../compiler/ir/effects.ts";
import { type Instr, instrsOf } from "../../../compiler/ir/ir.ts";
import { isValue } from "../../../compiler/ir/operand.ts";
import { titleOf } from "../../../compiler/opt/phrases.ts";
import { isLiteral, TOP } from "../../../compiler/opt/scalar/lattice.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { SettledConstants } from "../../questions/ssa/constants.ts";
import { editorOfCopy, ssaCodeOf } from "../../questions/ssa/ssa-values.ts";
import type { Drill, Topic } from "../topic.ts";
import { beforePass, functionOf } from "./xi-programs.ts";

/** A variable, and the number that it holds if all goes well. */
type Known = readonly [name: string, value: number];

// No product has a zero in it, and nothing is taken from itself: books differ on what those give for ⊥.
function expressionFor(random: Random, [name, value]: Known, wanted: number): string {
  const gap = wanted - value;
  const forms = [`${wanted + value} - ${name}`];
  if (gap !== 0) forms.push(`${name} ${gap > 0 ? "+" : "-"} ${Math.abs(gap)}`);
  if (wanted > value && wanted % value === 0) forms.push(`${name} * ${wanted / value}`);
  return random.pick(forms);
}

function testFor(random: Random, [name, value]: Known, holds: boolean): string {
  const gap = 1 + random.below(3);
  const tests = holds
    ? [`== ${value}`, `< ${value + gap}`, `> ${Math.max(value - gap, 0)}`]
    : [`!= ${value}`, `> ${value + gap - 1}`, `< ${value}`];
  return `${name} ${random.pick(tests)}`;
}

const smallNumber = (random: Random): number => 1 + random.below(6);
const sameOrOther = (random: Random, value: number): number => value + random.pick([0, 0, 0, 1, 2]);

/** Sets x, and y from x. */
function opening(random: Random): { x: Known; y: Known; lines: string[] } {
  const x: Known = ["x", smallNumber(random)];
  const y: Known = ["y", x[1] + smallNumber(random)];
  return { x, y, lines: [`x: int = ${x[1]}`, `y: int = ${expressionFor(random, x, y[1])}`] };
}

/** Either a known test picks one arm, or both can run, and may or may not agree. */
function oneFork(random: Random): string[] {
  const { x, y, lines } = opening(random);
  const first = smallNumber(random);
  const isDecided = random.below(3) > 0;
  const test = isDecided ? testFor(random, y, random.below(2) === 0) : `n > ${y[0]}`;
  const second = isDecided ? first + smallNumber(random) : sameOrOther(random, first);
  const other = isDecided && random.below(3) === 0 ? "n + y" : expressionFor(random, x, second);
  const [yes, no] = random.shuffled([expressionFor(random, y, first), other]);
  return [...lines, `if ${test} { x = ${yes} } else { x = ${no} }`, `return x ${random.pick(["+ y", "* 2", "+ n"])}`];
}

/** The second test is decided only if the φ of the first is a constant. */
function twoForks(random: Random): string[] {
  const { x, y, lines } = opening(random);
  const outcome = random.pick(["holds", "fails", "unknown"]);
  const assigned = outcome === "unknown" ? sameOrOther(random, x[1]) : x[1] + smallNumber(random);
  const merged: Known = ["x", outcome === "holds" ? assigned : x[1]];
  return [
    ...lines,
    `if ${outcome === "unknown" ? "n > y" : testFor(random, y, outcome === "holds")} { x = ${expressionFor(random, y, assigned)} }`,
    `if ${testFor(random, merged, random.below(2) === 0)} { y = ${random.pick(["y + x", "y + n", "x * 3"])} }`,
    `return y ${random.pick(["+ x", "* 2"])}`,
  ];
}

/** The guess at the loop's φ holds only because a block never runs, or it fails on the way round. */
function guardedLoop(random: Random): string[] {
  const x: Known = ["x", smallNumber(random)];
  const runs = random.below(2) === 0;
  const assigned = runs ? sameOrOther(random, x[1]) : x[1] + smallNumber(random);
  return [
    `x: int = ${x[1]}`,
    "while n > 0 {",
    `  if ${testFor(random, x, runs)} { x = ${expressionFor(random, x, assigned)} }`,
    "  n = n - x",
    "}",
    "return x",
  ];
}

/** Two variables feed each other round a loop. */
function coupledLoop(random: Random): string[] {
  const { x, y, lines } = opening(random);
  return [
    ...lines,
    "while n > x {",
    `  x = ${expressionFor(random, y, x[1])}`,
    `  y = ${expressionFor(random, x, sameOrOther(random, y[1]))}`,
    "  n = n - 1",
    "}",
    "return y * 2",
  ];
}

const SHAPES = { 1: [oneFork], 2: [twoForks], 3: [guardedLoop, guardedLoop, coupledLoop] };
const MOST_LISTED = 6;

function constantDrills(unit: Unit, name: string): Drill[] {
  const edit = editorOfCopy(ssaCodeOf({ unit, fn: name }));
  const settled = new SettledConstants(edit.fn);
  const instrs = instrsOf(edit.fn);
  // A φ depends on the tests that choose among its edges, too.
  const testsAbove = ({ block }: Instr): Instr[] =>
    [...reachableFrom(block.preds, ({ preds }) => preds)].map(({ terminator }) => terminator).filter(isBranch);
  const inputsOf = (instr: Instr): Instr[] => [
    ...instr.args.flatMap((arg) => edit.definitionOf(arg) ?? []),
    ...(instr.op === "phi" ? testsAbove(instr) : []),
  ];
  const workFor = (asked: readonly Instr[]): number =>
    [...reachableFrom(asked, inputsOf)].filter(({ block }) => settled.reached.has(block)).length;
  const cellOf = (instr: Instr) => settled.cellNamed(titleOf(instr));
  const computed = instrs.filter(
    (instr) => (instr.op === "phi" || isBinary(instr)) && instr.args.some(isValue) && cellOf(instr).kind !== "array",
  );
  const afterPhi = computed.filter((instr) => [...reachableFrom([instr], inputsOf)].some(({ op }) => op === "phi"));
  const drills: Drill[] = computed
    .filter((instr) => cellOf(instr) !== TOP)
    .map((instr) => ({
      question: `constant ${titleOf(instr)}`,
      size: workFor([instr]),
      isEasy: !afterPhi.includes(instr) || resultOf(instr).variable === edit.fn.params[0]?.variable,
    }));
  const listed = computed.slice(-MOST_LISTED);
  if (listed.length > 1) {
    const isEasy = !listed.some((instr) => isLiteral(cellOf(instr)));
    drills.unshift({ question: `constants ${listed.map(titleOf).join(" ")}`, size: workFor(listed), isEasy });
  }
  const branches = instrs.filter(isBranch);
  if (branches.length > 0) {
    const isEasy = branches.every((branch) => branch.args.some((arg) => edit.fn.params.some((param) => param === arg)));
    drills.push({ question: "dead-blocks", size: workFor(branches), isEasy });
  }
  return drills;
}

function isBranch({ op }: Instr): boolean {
  return op === "branch";
}

export const CONSTANTS: Topic = {
  ...beforePass("sccp"),
  aliases: ["sccp", "constant-propagation"],
  reminder:
    "*Constant propagation* follows only the edges that can be taken, and a φ counts only those. A value is a number, ⊥ (*bottom*) if it may vary, as parameters do, or ⊤ (*top*) if its block never runs.",
  invent: (random, level) => functionOf("n", random.pick(SHAPES[level])(random)),
  drills: constantDrills,
};
