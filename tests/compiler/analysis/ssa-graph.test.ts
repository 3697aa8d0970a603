import { expect, test } from "vitest";
import { stronglyConnected } from "../../../compiler/graph/components.ts";

function componentsOf(edges) {
  const nodes = edges.map((_, id) => ({ id }));
  const components = stronglyConnected(nodes, nodes.length, ({ id }, position) => nodes[edges[id][position]]);
  return components.map((members) => members.map(({ id }) => id));
}

test("a component comes after those it leads to, with its members in the given order", () => {
  expect(componentsOf([[2], [0, 3], [1], [4], [3], [3, 0]])).toEqual([[3, 4], [0, 1, 2], [5]]);
});

test("a long cycle does not overflow the stack", () => {
  const length = 100_000;
  expect(componentsOf(Array.from({ length }, (_, id) => [(id + 1) % length]))).toHaveLength(1);
});
