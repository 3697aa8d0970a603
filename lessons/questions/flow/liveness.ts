// Questions about which values are live in the IR.
import { livenessOf } from "../../../compiler/analysis/dataflow/liveness.ts";
import { listOf, namesOf } from "../../../compiler/core/words.ts";
import { type Block, type IrFunction, instrsOf, instrsOfBlock, phiArg } from "../../../compiler/ir/ir.ts";
import { isValue, type Operand } from "../../../compiler/ir/operand.ts";
import type { CompilerQueries } from "../../driver.ts";
import { blockIn, findPath, irOf, showPath } from "../paths.ts";
import { memberOf, type Question, type QuestionKind, setQuestion, truthKey, type Universe } from "../question.ts";

type Side = "top" | "bottom";

function valuesOf(fn: IrFunction): Universe {
  const values = [...fn.params, ...instrsOf(fn).flatMap(({ results, args }) => [...results, ...args])];
  return { noun: "value", names: [...new Set(namesOf(values.filter(isValue)))] };
}

/** The path to a use that makes a value live, or what stands in the way. */
function livenessReason(block: Block, side: Side, name: string): string {
  const isIt = (operand: Operand): boolean => isValue(operand) && operand.name === name;
  const writes = (each: Block): boolean => instrsOfBlock(each).some(({ results }) => results.some(isIt));
  const feedsPhi = (each: Block): boolean => each.succs.some(({ phis }) => phis.some((phi) => isIt(phiArg(phi, each))));
  function readsFirst(each: Block): boolean {
    for (const { op, args, results } of instrsOfBlock(each)) {
      if (op !== "phi" && args.some(isIt)) return true;
      if (results.some(isIt)) return false;
    }
    return feedsPhi(each);
  }
  if (side === "bottom" && feedsPhi(block)) return `${name} is live: a φ reads it on the edge out of ${block.label}.`;
  const path = findPath(side === "top" ? [block] : block.succs, readsFirst, (each) => !writes(each));
  if (path?.length === 1 && side === "top") return `${name} is live: ${block.label} reads it before any assignment.`;
  if (path)
    return `${name} is live: ${showPath(side === "top" ? path : [block, ...path])} leads to a use, with no assignment on the way.`;
  if (side === "top" && writes(block)) return `${name} is dead there: ${block.label} assigns it before any use.`;
  const reads = (each: Block): boolean => instrsOfBlock(each).some(({ args }) => args.some(isIt));
  const blocker = findPath(block.succs, reads, () => true)?.find(writes);
  if (blocker) return `${name} is dead there: every path to a use assigns it first, as ${blocker.label} does.`;
  return `${name} is dead there: no path from there reads it.`;
}

export function liveSet(side: Side): QuestionKind["pose"] {
  return (compiler, [label]) => {
    const fn = irOf(compiler.unit, compiler.fn);
    const block = blockIn(fn, label);
    const live = livenessOf(fn);
    const right = namesOf(side === "top" ? live.liveIn(block) : live.liveOut(block));
    return setQuestion(valuesOf(fn), right, {
      reason: (name) => livenessReason(block, side, name),
      prompt: `Which values are live at the ${side} of ${label}?`,
      hints: [
        `Take each value in turn. From the ${side} of ${label}, can you reach a use of it without passing an assignment to it?`,
        `After ${label} comes ${listOf(block.succs, "nothing")}. Follow the edges back to a loop's top, too.`,
      ],
      why: "Some path from there reads each of them before assigning it, and that holds of no other value.",
    });
  };
}

export function isLive(compiler: CompilerQueries, [name, label]: readonly string[]): Question {
  const fn = irOf(compiler.unit, compiler.fn);
  const block = blockIn(fn, label);
  const why = livenessReason(block, "top", memberOf(valuesOf(fn), name));
  return {
    ...truthKey(namesOf(livenessOf(fn).liveIn(block)).includes(name), why),
    prompt: `Is ${name} live at the top of ${label}?`,
    hints: [`Follow every path from the top of ${label}. On any of them, is ${name} read before it is assigned?`],
    why,
  };
}
