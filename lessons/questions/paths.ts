// The graph that questions are about, and the paths through it that serve as reasons.
import { UserError } from "../../compiler/core/errors.ts";
import { namesOf } from "../../compiler/core/words.ts";
import type { AnyBlock, Graph, GraphNode } from "../../compiler/graph/graph.ts";
import type { IrFunction } from "../../compiler/ir/ir.ts";
import { named } from "../../compiler/ir/lazy-module.ts";
import { graphNamed } from "../../compiler/pipeline/code.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import type { CompilerQueries } from "../driver.ts";
import { memberOf, type Universe } from "./question.ts";

export function irOf(unit: Unit, fn: string): IrFunction {
  const found = named(unit.ir, fn);
  if (!found) throw new UserError(`${fn} has no blocks at this point; :goto cfg makes them`);
  return found;
}

export function graphOf({ unit, fn }: Pick<CompilerQueries, "unit" | "fn">): Graph<AnyBlock> {
  return graphNamed(unit, fn) ?? irOf(unit, fn);
}

export function blocksOf({ blocks }: Graph<AnyBlock>): Universe {
  return { noun: "block", names: namesOf(blocks) };
}

export function blockIn<B extends GraphNode<B>>(graph: Graph<B>, label: string): B {
  const universe = blocksOf(graph);
  // The numbers in a student's function are unknown, so `while.*` is its first loop.
  const first = label.endsWith(".*") ? universe.names.find((name) => name.startsWith(label.slice(0, -1))) : undefined;
  return graph.blocks[universe.names.indexOf(first ?? memberOf(universe, label))];
}

/** A shortest path from one of `starts` to a goal, on which every block before the last is open. */
export function findPath<B extends GraphNode<B>>(
  starts: readonly B[],
  isGoal: (block: B) => boolean,
  isOpen: (block: B) => boolean,
  next: (block: B) => readonly B[] = ({ succs }) => succs,
): B[] | null {
  const cameFrom = new Map<B, B | null>(starts.map((start) => [start, null]));
  for (const block of cameFrom.keys()) {
    if (isGoal(block)) {
      const path = [block];
      for (let back = cameFrom.get(block); back; back = cameFrom.get(back)) path.push(back);
      return path.reverse();
    }
    if (isOpen(block)) for (const succ of next(block)) if (!cameFrom.has(succ)) cameFrom.set(succ, block);
  }
  return null;
}

const LONGEST_PATH = 8;

export function showPath(path: readonly AnyBlock[]): string {
  const labels = namesOf(path);
  return (labels.length > LONGEST_PATH ? [...labels.slice(0, 3), "…", ...labels.slice(-4)] : labels).join(" → ");
}

/** A path from the entry to `target` that does not pass `avoided`. Null if that dominates the target. */
export function bypass({ blocks: [entry] }: Graph<AnyBlock>, avoided: AnyBlock, target: AnyBlock): string | null {
  const isOpen = (block: AnyBlock): boolean => block !== avoided;
  const path = findPath([entry], (block) => block === target && isOpen(block), isOpen);
  return path && (path.length > 1 ? showPath(path) : `the path that has only begun, at ${entry.label},`);
}

/** Whether `a` dominates `b`, with the evidence. */
export function dominanceReason(graph: Graph<AnyBlock>, a: AnyBlock, b: AnyBlock): string {
  const [entry] = graph.blocks;
  if (a === b) return `${a.label} dominates itself: every path to it ends there.`;
  if (a === entry) return `${a.label} dominates ${b.label}: every path starts there.`;
  const path = bypass(graph, a, b);
  if (path) return `${a.label} does not dominate ${b.label}: ${path} avoids it.`;
  return `${a.label} dominates ${b.label}: cover it up, and no path leads from ${entry.label} to ${b.label}.`;
}
