// Andersen, "Program Analysis and Specialization for the C Programming Language", chapter 4: inclusion-based points-to
// analysis. Needs the constraints of a whole module. Gives the least sets that satisfy them, insensitive to flow and to
// calling context. Unlike Andersen's, it has one object for all that escapes, and a budget, since it is cubic at worst.
import { expose, type Steps } from "../../core/step.ts";
import type { Instr } from "../../ir/ir.ts";
import { type Constraints, NO_NODE, OUTSIDE_MEMORY } from "./constraints.ts";

export type PointsToEvent =
  | { kind: "object"; node: number; object: number }
  | { kind: "flow"; node: number; object: number; from: number }
  | { kind: "load-edge" | "store-edge"; node: number; object: number; other: number }
  | { kind: "escape"; node: number; object: number; from: number }
  | { kind: "wild"; instr: Instr }
  | { kind: "give-up"; budget: number };

/** By node, the objects that it may point to. */
export type PointsTo = readonly (ReadonlySet<number> | undefined)[];

export interface PointsToState {
  readonly constraints: Constraints;
  readonly pointsTo: PointsTo;
}

interface Fact {
  readonly node: number;
  readonly object: number;
  readonly from: number;
}

/** Null if nothing can be said. */
export function* findPointsTo(
  constraints: Constraints,
  budget = 20_000 + 8 * constraints.nodeCount,
): Steps<PointsToEvent, PointsToState, PointsTo | null> {
  const { cells, copies, loads, stores, outside, escaped, wild } = constraints;
  const pointsTo: (Set<number> | undefined)[] = new Array(constraints.nodeCount).fill(undefined);
  const worklist: Fact[] = constraints.baseConstraints
    .map(({ node, object }) => ({ node, object, from: NO_NODE }))
    .reverse();
  let work = 0;
  yield expose({ constraints, pointsTo });
  if (wild) {
    yield { kind: "wild", instr: wild };
    return null;
  }

  function addEdge(from: number, to: number): void {
    work++;
    constraints.copy(from, to);
    for (const object of pointsTo[from] ?? []) worklist.push({ node: to, object, from });
  }

  for (let fact = worklist.pop(); fact; fact = worklist.pop()) {
    if (++work > budget) {
      yield { kind: "give-up", budget };
      return null;
    }
    const { node, object, from } = fact;
    const known = pointsTo[node] ?? new Set();
    if (known.has(object)) continue;
    pointsTo[node] = known.add(object);
    for (const to of copies[node] ?? []) worklist.push({ node: to, object, from: node });

    if (from === NO_NODE) yield { kind: "object", node, object };
    else if (node !== escaped) yield { kind: "flow", node, object, from };
    else if (object !== OUTSIDE_MEMORY) {
      addEdge(cells[object], escaped);
      addEdge(outside, cells[object]);
      yield { kind: "escape", node, object, from };
    }
    for (const other of loads.get(node) ?? []) {
      // The unknown object stands for every escaped one, so they need not be listed beside it.
      addEdge(object === OUTSIDE_MEMORY ? outside : cells[object], other);
      yield { kind: "load-edge", node, object, other };
    }
    for (const other of stores.get(node) ?? []) {
      addEdge(other, cells[object]);
      yield { kind: "store-edge", node, object, other };
    }
  }
  return pointsTo;
}
