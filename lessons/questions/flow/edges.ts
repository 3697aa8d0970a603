// Questions about the edges of the control-flow graph.
import { UserError } from "../../../compiler/core/errors.ts";
import { present } from "../../../compiler/core/invariant.ts";
import { counted, listOf, namesOf } from "../../../compiler/core/words.ts";
import { dominatorsOf } from "../../../compiler/graph/dominators.ts";
import { type AnyBlock, isCriticalEdge } from "../../../compiler/graph/graph.ts";
import { loopsOf } from "../../../compiler/graph/loops.ts";
import type { CompilerQueries } from "../../driver.ts";
import { blockIn, blocksOf, dominanceReason, findPath, graphOf, showPath } from "../paths.ts";
import { type Question, respelled, setQuestion } from "../question.ts";
import { namesIn } from "../reading.ts";

function edgeReason(from: AnyBlock, to: AnyBlock): string {
  if (from.succs.includes(to)) return `The last instruction of ${from.label} can jump to ${to.label}.`;
  if (from.succs.length === 0) return `${from.label} leaves the function, so no edge leads from it to ${to.label}.`;
  const reverse = to.succs.includes(from) ? " The edge between them goes the other way." : "";
  return `The last instruction of ${from.label} does not name ${to.label}.${reverse}`;
}

export function successors(compiler: CompilerQueries, [label]: readonly string[]): Question {
  const graph = graphOf(compiler);
  const block = blockIn(graph, label);
  const right = namesOf(block.succs);
  return setQuestion(blocksOf(graph), right, {
    reason: (name) => edgeReason(block, blockIn(graph, name)),
    prompt: `Which blocks are the successors of ${label}?`,
    hints: [`Only the last instruction of ${label} decides where control goes next.`],
    why: `From the end of ${label}, control can go to ${listOf(right, "no other block")}.`,
  });
}

export function predecessors(compiler: CompilerQueries, [label]: readonly string[]): Question {
  const graph = graphOf(compiler);
  const block = blockIn(graph, label);
  const right = namesOf(block.preds);
  return setQuestion(blocksOf(graph), right, {
    reason: (name) => edgeReason(blockIn(graph, name), block),
    prompt: `Which blocks are the predecessors of ${label}?`,
    hints: [`Look for every jump or branch that names ${label}, also further down.`],
    why: `${label} can be entered from ${listOf(right, "no block")}.`,
  });
}

export function joins(compiler: CompilerQueries): Question {
  const graph = graphOf(compiler);
  const found = graph.blocks.filter(({ preds }) => preds.length > 1);
  const entered = ({ label, preds }: AnyBlock): string => `${label} is entered from ${listOf(preds, "no block")}.`;
  return setQuestion(blocksOf(graph), namesOf(found), {
    reason(name) {
      const block = blockIn(graph, name);
      return found.includes(block) ? entered(block) : `${entered(block)} A join has two or more ways in.`;
    },
    prompt: "Which blocks are joins?",
    hints: ["A join has two or more predecessors. An edge back from the end of a loop counts."],
    why: found.slice(0, 3).map(entered).join(" ") || "No block has two predecessors.",
  });
}

export function criticalEdges(compiler: CompilerQueries): Question {
  const edges = new Map(
    graphOf(compiler).blocks.flatMap((from) => from.succs.map((to) => [`${from.label}→${to.label}`, { from, to }])),
  );
  const right = [...edges].filter(([, { from, to }]) => isCriticalEdge(from, to)).map(([name]) => name);
  function reason(name: string): string {
    const { from, to } = present(edges.get(name), "edge");
    return `${from.label} has ${counted(from.succs.length, "way")} out and ${to.label} has ${counted(to.preds.length, "way")} in, so ${name} is ${right.includes(name) ? "" : "not "}critical.`;
  }
  const question = setQuestion({ noun: "edge", names: [...edges.keys()] }, right, {
    reason,
    pointer: (name) => `Look at the ways out of ${edges.get(name)?.from.label}.`,
    prompt: "Which edges are critical?",
    hints: ["A critical edge leaves a block with several successors for one with several predecessors."],
    why: right.slice(0, 2).map(reason).join(" ") || "No edge leads straight from a fork to a join.",
  });
  const formatError = (answer: string): string | null =>
    namesIn(answer).every((word) => word.includes("→"))
      ? (question.formatError?.(answer) ?? null)
      : "Write an edge as two blocks with an arrow between them: a->b.";
  const withArrows = (answer: string): string => answer.replace(/\bfrom /g, "").replaceAll(" to ", "->");
  return respelled({ ...question, formatError, form: "edges, as in a->b, or none" }, withArrows);
}

export function loop(compiler: CompilerQueries, [label]: readonly string[]): Question {
  const graph = graphOf(compiler);
  const header = blockIn(graph, label);
  const dominators = dominatorsOf(graph);
  const found = loopsOf(graph, dominators).all.find((each) => each.header === header);
  if (!found) throw new UserError(`${label} is the header of no loop`);
  const { latches, blocks } = found;
  function reason(name: string): string {
    const block = blockIn(graph, name);
    if (block === header) return `The header, ${label}, is part of its loop.`;
    if (!dominators.dominates(header, block)) return dominanceReason(graph, header, block);
    const isLatch = (each: AnyBlock): boolean => latches.includes(each);
    const path = findPath([block], isLatch, (each) => each !== header);
    if (path) return `${name} is in the loop: ${showPath([...path, header])} leads back to the header.`;
    return `${name} is outside: from there, the back edge cannot be reached without entering the loop anew.`;
  }
  return setQuestion(blocksOf(graph), namesOf(blocks), {
    reason,
    prompt: `Which blocks make up the loop of ${label}?`,
    hints: [`Walk backwards from ${listOf(latches)} until you come to ${label}.`],
    why: `They are the header and all that reach the back edge from ${listOf(latches)} without passing the header.`,
  });
}
