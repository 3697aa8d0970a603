// Questions about the edges of the control-flow graph.

import { UserError } from "../../compiler/core/errors.ts";
import { drain } from "../../compiler/core/step.ts";
import { counted, listOf, namesOf } from "../../compiler/core/words.ts";
import { dominatorsOf } from "../../compiler/graph/dominators.ts";
import { isCriticalEdge } from "../../compiler/graph/graph.ts";
import { findLoops } from "../../compiler/graph/loops.ts";
import type { Observer } from "../bench.ts";
import { blockIn, blocksOf, dominanceReason, findPath, graphOf, type Node, showPath } from "./paths.ts";
import { type Question, type QuestionKind, setKey, sizeHint } from "./question.ts";
import { namesIn } from "./reading.ts";

function edgeReason(from: Node, to: Node): string {
  if (from.succs.includes(to)) return `The last instruction of ${from.label} can jump to ${to.label}.`;
  if (from.succs.length === 0) return `${from.label} leaves the function, so no edge leads from it to ${to.label}.`;
  const reverse = to.succs.includes(from) ? " The edge between them goes the other way." : "";
  return `The last instruction of ${from.label} does not name ${to.label}.${reverse}`;
}

function successors(observer: Observer, [label]: readonly string[]): Question {
  const graph = graphOf(observer);
  const block = blockIn(graph, label);
  const right = namesOf(block.succs);
  return {
    ...setKey(blocksOf(graph), right, (name) => edgeReason(block, blockIn(graph, name))),
    prompt: `Which blocks are the successors of ${label}?`,
    hints: [`Only the last instruction of ${label} decides where control goes next.`, sizeHint(right)],
    why: `From the end of ${label}, control can go to ${listOf(right, "no other block")}.`,
  };
}

function predecessors(observer: Observer, [label]: readonly string[]): Question {
  const graph = graphOf(observer);
  const block = blockIn(graph, label);
  const right = namesOf(block.preds);
  return {
    ...setKey(blocksOf(graph), right, (name) => edgeReason(blockIn(graph, name), block)),
    prompt: `Which blocks are the predecessors of ${label}?`,
    hints: [`Look for every jump or branch that names ${label}, also further down.`, sizeHint(right)],
    why: `${label} can be entered from ${listOf(right, "no block")}.`,
  };
}

function joins(observer: Observer): Question {
  const graph = graphOf(observer);
  const found = graph.blocks.filter(({ preds }) => preds.length > 1);
  const entered = ({ label, preds }: Node): string => `${label} is entered from ${listOf(preds, "no block")}.`;
  return {
    ...setKey(blocksOf(graph), namesOf(found), (name) => entered(blockIn(graph, name))),
    prompt: "Which blocks are joins?",
    hints: [
      "A join has two or more predecessors. An edge back from the end of a loop counts.",
      sizeHint(namesOf(found)),
    ],
    why: found.slice(0, 3).map(entered).join(" ") || "No block has two predecessors.",
  };
}

function criticalEdges(observer: Observer): Question {
  const edges = new Map(
    graphOf(observer).blocks.flatMap((from) => from.succs.map((to) => [`${from.label}→${to.label}`, { from, to }])),
  );
  const right = [...edges].filter(([, { from, to }]) => isCriticalEdge(from, to)).map(([name]) => name);
  const reasons = new Map(
    Array.from(edges, ([name, { from, to }]) => [
      name,
      `${from.label} has ${counted(from.succs.length, "way")} out and ${to.label} has ${counted(to.preds.length, "way")} in, so ${name} is ${right.includes(name) ? "" : "not "}critical.`,
    ]),
  );
  const reason = (name: string): string => reasons.get(name) ?? "";
  const pointer = (name: string): string => `Look at the ways out of ${edges.get(name)?.from.label}.`;
  const key = setKey({ noun: "edge", names: [...edges.keys()] }, right, reason, pointer);
  return {
    ...key,
    slip: (answer) =>
      namesIn(answer).every((word) => word.includes("→"))
        ? (key.slip?.(answer) ?? null)
        : "Write an edge as two blocks with an arrow between them: a->b.",
    form: "edges, as in a->b, or none",
    prompt: "Which edges are critical?",
    hints: [
      "A critical edge leaves a block with several successors for one with several predecessors.",
      sizeHint(right),
    ],
    why: right.slice(0, 2).map(reason).join(" ") || "No edge leads straight from a fork to a join.",
  };
}

function loop(observer: Observer, [label]: readonly string[]): Question {
  const graph = graphOf(observer);
  const header = blockIn(graph, label);
  const dominators = dominatorsOf(graph);
  const found = drain(findLoops(graph, dominators)).all.find((each) => each.header === header);
  if (!found) throw new UserError(`${label} is the header of no loop`);
  const { latches, blocks } = found;
  function reason(name: string): string {
    const block = blockIn(graph, name);
    if (block === header) return `The header, ${label}, is part of its loop.`;
    if (!dominators.dominates(header, block)) return dominanceReason(graph, header, block);
    const path = findPath(
      [block],
      (each) => latches.includes(each),
      (each) => each !== header,
    );
    if (path) return `${name} is in the loop: ${showPath([...path, header])} leads back to the header.`;
    return `${name} is outside: from there, the back edge cannot be reached without entering the loop anew.`;
  }
  return {
    ...setKey(blocksOf(graph), namesOf(blocks), reason),
    prompt: `Which blocks make up the loop of ${label}?`,
    hints: [`Walk backwards from ${listOf(latches)} until you come to ${label}.`, sizeHint(namesOf(blocks))],
    why: `They are the header and all that reach the back edge from ${listOf(latches)} without passing the header.`,
  };
}

export const EDGE_KINDS: Readonly<Record<string, QuestionKind>> = {
  successors: { usage: "BLOCK", pose: successors },
  predecessors: { usage: "BLOCK", pose: predecessors },
  joins: { usage: "", pose: joins },
  "critical-edges": { usage: "", pose: criticalEdges },
  loop: { usage: "HEADER", pose: loop },
};
