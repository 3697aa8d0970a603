// Questions about dominators and dominance frontiers.
import { UserError } from "../../../compiler/core/errors.ts";
import { listOf, namesOf } from "../../../compiler/core/words.ts";
import { dominatorsOf } from "../../../compiler/graph/dominators.ts";
import { frontiersOf } from "../../../compiler/graph/frontiers.ts";
import type { AnyBlock, Graph } from "../../../compiler/graph/graph.ts";
import type { CompilerQueries } from "../../driver.ts";
import { blockIn, blocksOf, bypass, dominanceReason, graphOf } from "../paths.ts";
import { nameKey, type Question, setQuestion, truthKey } from "../question.ts";

export function dominates(compiler: CompilerQueries, [first, second]: readonly string[]): Question {
  const graph = graphOf(compiler);
  const [a, b] = [blockIn(graph, first), blockIn(graph, second)];
  const why = dominanceReason(graph, a, b);
  return {
    ...truthKey(dominatorsOf(graph).dominates(a, b), why),
    prompt: `Does ${first} dominate ${second}?`,
    hints: [
      `Cover ${first} with a finger. Can you still get from ${graph.blocks[0].label} to ${second}?`,
      `Work backwards: ${second} is entered from ${listOf(b.preds, "no block")}.`,
    ],
    why,
  };
}

export function dominators(compiler: CompilerQueries, [label]: readonly string[]): Question {
  const graph = graphOf(compiler);
  const block = blockIn(graph, label);
  const tree = dominatorsOf(graph);
  const right = namesOf(tree.order.filter((each) => tree.dominates(each, block)));
  return setQuestion(blocksOf(graph), right, {
    reason: (name) => dominanceReason(graph, blockIn(graph, name), block),
    prompt: `Which blocks dominate ${label}?`,
    hints: [
      `Take any one path from ${tree.root.label} to ${label}. Only its blocks can qualify: strike those that another path avoids.`,
    ],
    why: `Every path to ${label} passes through each of them, and any other block can be avoided.`,
  });
}

export function dominated(compiler: CompilerQueries, [label]: readonly string[]): Question {
  const graph = graphOf(compiler);
  const block = blockIn(graph, label);
  const tree = dominatorsOf(graph);
  const right = namesOf(tree.order.filter((each) => tree.dominates(block, each)));
  return setQuestion(blocksOf(graph), right, {
    reason: (name) => dominanceReason(graph, block, blockIn(graph, name)),
    prompt: `Which blocks does ${label} dominate?`,
    hints: [`Cover ${label} with a finger. Which blocks can no longer be reached?`],
    why: `Without ${label}, none of them can be reached. They are its subtree in the dominator tree.`,
  });
}

export function idom(compiler: CompilerQueries, [label]: readonly string[]): Question {
  const graph = graphOf(compiler);
  const block = blockIn(graph, label);
  const tree = dominatorsOf(graph);
  const parent = tree.idom(block);
  if (!parent) throw new UserError(`${label} has no immediate dominator`);
  const strict = tree.order.filter((each) => tree.strictlyDominates(each, block));
  function reason(name: string): string {
    const other = blockIn(graph, name);
    if (other === block) return `${label} dominates itself, but its immediate dominator is always another block.`;
    if (!strict.includes(other)) return dominanceReason(graph, other, block);
    return `${name} does dominate ${label}, but it is not the closest: every path passes another block after it.`;
  }
  return {
    ...nameKey(blocksOf(graph), parent.label, reason),
    prompt: `What is the immediate dominator of ${label}?`,
    hints: [
      `${label} is entered from ${listOf(block.preds)}. What is the last block that all ways there have in common?`,
      `Apart from itself, ${label} is dominated by ${listOf(strict)}.`,
    ],
    why: `${parent.label} is the last block that every path to ${label} must pass.`,
  };
}

/** Whether `join` is in the frontier of `block`, with the evidence. */
export function frontierReason(graph: Graph<AnyBlock>, block: AnyBlock, join: AnyBlock): string {
  const tree = dominatorsOf(graph);
  const [label, name] = [block.label, join.label];
  if (tree.strictlyDominates(block, join))
    return `${label} dominates ${name}, so that is inside its region, not on the frontier.`;
  const pred = join.preds.find((each) => tree.dominates(block, each));
  if (join.preds.length === 0) return `No edge leads into ${name}, so it is in no frontier.`;
  if (!pred)
    return `${name} is entered from ${listOf(join.preds)}: no edge leads there from a block that ${label} dominates.`;
  const reach =
    pred === block ? `${label} leads into ${name}` : `${label} dominates ${pred.label}, which leads into ${name}`;
  if (join === block) return `${reach} again: an edge back to the top of the region counts too.`;
  return `${reach}, but ${bypass(graph, block, join)} gets there without ${label}.`;
}

export function frontier(compiler: CompilerQueries, [label]: readonly string[]): Question {
  const graph = graphOf(compiler);
  const block = blockIn(graph, label);
  const tree = dominatorsOf(graph);
  const right = namesOf(frontiersOf(tree).get(block) ?? []);
  const reason = (name: string): string => frontierReason(graph, block, blockIn(graph, name));
  function pointer(name: string): string {
    const pred = blockIn(graph, name).preds.find((each) => tree.dominates(block, each)) ?? block;
    return `${label} dominates ${pred === block ? "itself" : pred.label}. Where can control go from there?`;
  }
  const region = tree.order.filter((each) => tree.dominates(block, each));
  return setQuestion(blocksOf(graph), right, {
    reason,
    pointer,
    prompt: `Which blocks are in DF(${label}), its dominance frontier?`,
    hints: [
      `First find the blocks that ${label} dominates. Then follow each edge that leaves them, or returns to ${label}.`,
      `${label} dominates ${listOf(region)}.`,
    ],
    why:
      right.slice(0, 2).map(reason).join(" ") ||
      `No edge leaves the blocks that ${label} dominates, and none returns to ${label}.`,
  });
}
