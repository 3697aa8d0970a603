// Questions about what sparse conditional constant propagation finds in the end.
import { UserError } from "../../../compiler/core/errors.ts";
import { present } from "../../../compiler/core/invariant.ts";
import { guided } from "../../../compiler/core/step.ts";
import { listOf, namesOf } from "../../../compiler/core/words.ts";
import { reachableFrom } from "../../../compiler/graph/graph.ts";
import type { Block, Instr, IrFunction } from "../../../compiler/ir/ir.ts";
import type { Value } from "../../../compiler/ir/operand.ts";
import { quotedInstr, titleOf } from "../../../compiler/opt/phrases.ts";
import { BOTTOM, isLiteral, type LatticeValue } from "../../../compiler/opt/scalar/lattice.ts";
import { sccpGuide } from "../../../compiler/opt/scalar/sccp.explain.ts";
import { showCell } from "../../../compiler/opt/scalar/sccp.reasons.ts";
import { type Propagation, propagateConstants, type SccpEvent } from "../../../compiler/opt/scalar/sccp.ts";
import type { CompilerQueries } from "../../driver.ts";
import { blockIn, blocksOf, findPath, showPath } from "../paths.ts";
import { memberOf, type Question, setQuestion } from "../question.ts";
import { normalized, numberIn } from "../reading.ts";
import { arrivals, isCellText, operandBeliefs, testOutcome, whyCellIsNot } from "./lattice-reasons.ts";
import { definitionNamed, editorOfCopy, ssaCodeOf, ssaValuesOf, valuesReadBy, valueUniverse } from "./ssa-values.ts";

/** The pass runs on a copy, which has the same ids, so its findings can be read against the untouched code. */
export class SettledConstants {
  readonly reached: ReadonlySet<Block>;
  private readonly beliefs: Propagation;
  /** By name, in the words of the moment when each fell: in the end, all that a loop carries round is ⊥ alike. */
  private readonly falls = new Map<string, { readonly why: string; readonly guess: string | undefined }>();

  constructor(readonly fn: IrFunction) {
    const guesses = new Map<string, string>();
    let last: Propagation | undefined;
    for (const step of guided(sccpGuide, propagateConstants(editorOfCopy(fn), null))) {
      const event = step.event as SccpEvent;
      last = step.state as Propagation;
      if (event.kind !== "meet" && event.kind !== "evaluate") continue;
      for (const { name } of event.instr.results) {
        if (event.cell === BOTTOM)
          this.falls.set(name, { why: derivation(event.instr, last), guess: guesses.get(name) });
        else guesses.set(name, showCell(event.cell));
      }
    }
    const state = present(last, "first step of sccp");
    this.beliefs = state;
    this.reached = reachableFrom([fn.blocks[0]], (from) => from.succs.filter((to) => state.isExecutable(from, to)));
  }

  cellNamed(name: string): LatticeValue {
    const value = ssaValuesOf(this.fn).find((each) => each.name === name);
    return this.beliefs.cellOf(present<Value>(value, "value of that name"));
  }

  valueReason(name: string): string {
    const instr = definitionNamed(this.fn, name);
    if (!instr) return `${name} is a parameter, so it is ⊥: the caller may pass anything.`;
    if (!this.reached.has(instr.block)) return `${name} stays ⊤. ${this.blockReason(instr.block)}`;
    return `${name} is ${showCell(this.cellNamed(name))}: ${this.falls.get(name)?.why ?? derivation(instr, this.beliefs)}.`;
  }

  whyNot(name: string, given: string): string {
    const instr = definitionNamed(this.fn, name);
    if (!instr) return `${name} is a parameter: the caller may pass anything, and the pass knows that from the start.`;
    if (!this.reached.has(instr.block)) return `The pass never evaluates ${name}. ${this.blockReason(instr.block)}`;
    const fall = this.falls.get(name);
    if (fall?.guess === given) return `${given} is only the first guess for ${name}. Later, ${fall.why}.`;
    const reason = whyCellIsNot(instr, given, this.beliefs);
    const fallen = valuesReadBy(instr).find((operand) => this.falls.has(operand.name));
    if (!fall || !fallen || instr.op === "phi" || given === "⊤") return reason;
    return `${reason} ${this.valueReason(fallen.name)}`;
  }

  blockReason(block: Block): string {
    const { label } = block;
    const path = this.pathTo(block);
    if (path?.length === 1) return `${label} always runs: the function starts there.`;
    if (!path) return `${label} never runs: ${listOf(this.gatesOf(block).slice(0, 2), "no edge leads there")}.`;
    const fork = path.slice(0, -1).findLast(({ terminator }) => terminator.op === "branch")?.terminator;
    const test = fork?.op === "branch" ? ` In ${fork.block.label}, ${testOutcome(fork, this.beliefs)}.` : "";
    return `${label} can run, by ${showPath(path)}.${test}`;
  }

  /** For a block that never runs. */
  blockPointer(block: Block): string {
    return `Look again at the test in ${listOf(this.lastReachedBefore(block), "the entry")}. What is known of its operands?`;
  }

  private pathTo(goal: Block): Block[] | null {
    const onward = (from: Block): Block[] => from.succs.filter((to) => this.beliefs.isExecutable(from, to));
    return findPath(
      [this.fn.blocks[0]],
      (block) => block === goal,
      () => true,
      onward,
    );
  }

  private lastReachedBefore(block: Block): Block[] {
    const above = reachableFrom([block], (each) => (this.reached.has(each) ? [] : each.preds));
    return [...above].filter((each) => this.reached.has(each));
  }

  private gatesOf(block: Block): string[] {
    return this.lastReachedBefore(block).flatMap(({ label, terminator }) =>
      terminator.op === "branch" ? `in ${label}, ${testOutcome(terminator, this.beliefs)}` : [],
    );
  }
}

function derivation(instr: Instr, beliefs: Propagation): string {
  if (instr.op === "phi") return `the φ of ${titleOf(instr)} gets ${arrivals(instr, beliefs)}`;
  if (instr.op === "call" || instr.op === "load") return `${quotedInstr(instr)} could give anything`;
  return `in ${quotedInstr(instr)}, ${operandBeliefs(instr.args, beliefs)}`;
}

const OPTIMIST =
  "Start in the entry, and follow only the edges that can be taken. At a loop, guess from the way in, and go round to test the guess.";

/** In the compiler's spelling, where it is a cell at all. */
function cellMeantBy(answer: string): string {
  const text = normalized(answer);
  return ["⊤", "⊥"].find((sign) => normalized(sign) === text) ?? String(numberIn(answer) ?? text);
}

export function constantValue(compiler: CompilerQueries, [name]: readonly string[]): Question {
  const settled = new SettledConstants(ssaCodeOf(compiler));
  const cell = settled.cellNamed(memberOf(valueUniverse(settled.fn), name));
  if (cell.kind === "array") throw new UserError(`${name} is an array, and this question is about numbers`);
  const right = showCell(cell);
  const near = cell.kind === "const" ? [cell.value + 1n, cell.value - 1n] : [0n, 1n];
  const likelyWrong = ["⊥", "⊤", ...near.map(String)].filter((other) => other !== right);
  const isRight = (answer: string): boolean => cellMeantBy(answer) === cellMeantBy(right);
  const formatError = (answer: string): string | null =>
    isRight(answer) || isCellText(cellMeantBy(answer)) ? null : "The answer is a number, top or bottom.";
  return {
    form: "a number, top or bottom",
    solution: right,
    wrongAnswer: likelyWrong[0],
    likelyWrong,
    canonical: cellMeantBy,
    formatError,
    whyWrong: (answer) => formatError(answer) ?? (isRight(answer) ? null : settled.whyNot(name, cellMeantBy(answer))),
    prompt: `What does it find for ${name} in the end?`,
    hints: [OPTIMIST],
    why: settled.valueReason(name),
  };
}

export function constantValues(compiler: CompilerQueries, chosen: readonly string[]): Question {
  const settled = new SettledConstants(ssaCodeOf(compiler));
  const all = valueUniverse(settled.fn);
  const names = chosen.length > 0 ? chosen.map((name) => memberOf(all, name)) : all.names;
  const right = names.filter((name) => isLiteral(settled.cellNamed(name)));
  function pointer(name: string): string {
    const { op, block } = present(definitionNamed(settled.fn, name), "definition of a constant");
    return op === "phi"
      ? `Look again at the top of ${block.label}. Which edges into it count, and what do they bring?`
      : `Look again at ${block.label}. Which line there reads only what is known?`;
  }
  const found = right.map((name) => `${name} is ${showCell(settled.cellNamed(name))}`);
  return setQuestion(chosen.length > 0 ? { noun: "listed value", names } : all, right, {
    reason: (name) => settled.valueReason(name),
    pointer,
    prompt: `Which ${chosen.length > 0 ? `of ${names.join(", ")}` : "values"} end as constants?`,
    hints: [OPTIMIST],
    why: right.length > 0 ? `${listOf(found)}.` : "Each of them may vary, or is never computed.",
  });
}

export function deadBlocks(compiler: CompilerQueries): Question {
  const settled = new SettledConstants(ssaCodeOf(compiler));
  const { fn, reached } = settled;
  const dead = fn.blocks.filter((block) => !reached.has(block));
  return setQuestion(blocksOf(fn), namesOf(dead), {
    reason: (label) => settled.blockReason(blockIn(fn, label)),
    pointer: (label) => settled.blockPointer(blockIn(fn, label)),
    prompt: "Which blocks does it find can never run?",
    hints: [OPTIMIST],
    why: dead.length > 0 ? settled.blockReason(dead[0]) : "An edge that can be taken leads to every block.",
  });
}
