import { expect, test } from "vitest";
import { Random } from "../../../../compiler/core/random.ts";
import { reachableFrom } from "../../../../compiler/graph/graph.ts";
import { example } from "../../../support/examples.ts";
import { loadError, mutated, openExample, stepThrough } from "../../../support/problems.ts";
import { openSession } from "../../../support/session.ts";

async function ask(text, path, command, settings = {}) {
  const answer = await (await openSession(text, settings, path)).type(...[command].flat());
  expect(answer.ok, answer.text).toBe(true);
  return answer;
}
const successorsIn = async (text, path) => (await ask(text, path, ":cfg")).data.successors;

test.each([
  ["A -> B, C\nB -> C", "g.graph"],
  ["# a comment\nA → B C  // another\n\n  B -> C; C ->", "g.graph"],
  ["A -> B\nA, B -> C\nA -> B", "g.graph"],
  ['"A" -> {B, C}\nB => C', "G.GRAPH"],
  ["digraph { A -> B -> C; A -> C }", "g.dot"],
  ['/* x */ strict digraph "g" { node [shape=box] A -> B, C [color=red][label="a, b"]\n B -> /* y */ C }', "g.dot"],
  ['digraph { A:s -> {B, "C"}; subgraph cluster { B -> C } C -> A [style=invis] }', "g.gv"],
  ["digraph { A [label=<<b>A, {x</b>>]; A -> B; { A, B } -> C }", "g.dot"],
])("reads %j", async (text, path) => {
  expect(await successorsIn(text, path)).toEqual({ A: ["B", "C"], B: ["C"], C: [] });
});

test.each([
  ["", "g.graph", "1:1 the graph has no node"],
  ["A -> B\nb -- c", "g.graph", "2:3 this belongs in an interference graph, but the lines before it make a flow graph"],
  ["a -- a", "g.graph", "1:1 a cannot interfere with itself"],
  ["A B", "g.graph", "1:1 these nodes have no -> or -- between them"],
  ["-> B", "g.graph", "1:1 a node must come before ->"],
  ["A -> B?", "g.graph", "1:7 `?` has no meaning here"],
  ["move a", "g.graph", "1:1 move is written as move a b"],
  ["a -- b\ncost a much", "g.graph", "2:8 the cost of a spill is a number, not `much`"],
  ["a -- b\nregisters 0", "g.graph", "2:11 the number of registers is a whole number from 1 up"],
  ['A -> "\u001b[2J"', "g.graph", "1:7 U+001B is an invisible character"],
  ["digraph { a -> b", "g.dot", "1:17 the graph has no closing }"],
  ["digraph { a -> b, c; d -> ] }", "g.dot", '1:27 "]" cannot stand here in DOT'],
  [`digraph ${"{".repeat(50)}`, "g.dot", "1:17 subgraphs are nested more than 8 deep, which is the limit"],
  [
    Array.from({ length: 2001 }, (_, k) => `${k}`).join("\n"),
    "g.graph",
    "2001:1 the graph has more than 2000 nodes, which is the limit",
  ],
])("refuses case %#", async (text, path, message) => {
  expect(await loadError(text, path)).toBe(message);
});

test("a node may have many successors, and no edge is called true or false", async () => {
  const text = "S -> 1, 2, 3, 4, 5\n1, 2 -> 6\n3, 4, 5, 6 -> E\n6 -> 1";
  for (const width of [20, 80]) {
    const { session, type } = await openSession(text, {}, "g.graph");
    session.canvas = { width, ascii: false };
    expect((await type(":cfg")).text).not.toMatch(/[TF]/);
  }
  expect((await ask(text, "g.graph", ":table")).data.controlDependence[6]).toEqual(["S", "6"]);
});

test("an entry with predecessors is in frontiers, and its φ has the value from outside", async () => {
  const text = "A -> B\nB -> A, C\nB: x = x + n * 2\nC: return x";
  expect((await ask(text, "g.graph", ":dom")).data).toEqual({
    idom: { A: null, B: "A", C: "B" },
    frontier: { A: ["A"], B: ["A"], C: [] },
  });
  for (const ssa of ["minimal", "pruned", "maximal"]) {
    expect((await ask(text, "g.graph", [":goto ssa", ":ir"], { ssa })).text).toMatch(
      /x\.1 = φ\(B: x\.2, \(start\): x\.0\)\n.*\n {2}x\.2 = x\.1 \+ n\.0 \* 2\n/,
    );
  }
});

test.each([
  ["x = a + b * c", "a b c", true],
  ["x := …", "", true],
  ["a[x] ← f(b, 1.5)", "a b x", false],
  ["x, y = g(a)", "a", true],
  ["read x", "", true],
  ["x++", "x", true],
  ["if x <= a goto L2", "a x", false],
  ["… = x₁", "x x1", false],
])("`%s` reads {%s}", async (statement, reads, sets) => {
  const { data } = await ask(`A -> B, C\nB -> C\nB:\n  ${statement}\nC: use x`, "g.graph", ":table");
  expect(data.liveIn.B.join(" ")).toBe(reads);
  expect(data.phis.C.includes("x")).toBe(sets);
});

test("DOT's labels are code, and its dashed edges moves", async () => {
  const flow = 'digraph { A [label="start"]; B [label="B:\\lx = 1\\ly = x\\l"]; A -> B -> C; A -> C }';
  expect((await ask(flow, "g.dot", ":table")).data.phis).toEqual({ A: [], B: [], C: ["x", "y"] });
  const graph = "graph { registers=2; a -- b; { edge [style=dashed]; a -- c } b -- d; c -- d [style=dotted] }";
  const { edges, moves } = (await ask(graph, "g.dot", ":interference")).data;
  expect([edges.join(" "), moves.join(" ")]).toEqual(["a,b b,d", "a,c c,d"]);
});

test("a node that cannot be reached gets a warning, and no φ argument", async () => {
  const { session, type } = await openSession("A -> B\nU -> B, U\nU: x = 1\nA: x = 2", {}, "g.graph");
  expect(session.loaded.problem.warnings.map(({ message }) => message)).toEqual(["no path leads to U from A"]);
  expect((await type(":table")).data.phis).toEqual({ A: [], B: [] });
});

test(":explain works on a graph's own code, and an entry with predecessors starts with nothing available", async () => {
  const text = "A -> B -> A, C\nB: x = a + b\nC: y = a + b";
  const { data } = await ask(text, "g.graph", [":goto ssa", ":explain available", ":finish", ":state"]);
  expect(data.tables[0].rows).toEqual([
    ["A", "", ""],
    ["B", "", "a + b"],
    ["C", "a + b", "a + b"],
  ]);
  const { type } = await openSession("A -> B", {}, "g.graph");
  expect((await type(":explain liveness")).text).toMatch(/liveness does not work on a flow graph without code/);
});

test("each kind says what it lacks", async () => {
  const bare = await openSession("A -> B", {}, "g.graph");
  expect((await bare.type(":goto ssa")).text).toMatch(/a flow graph without code has only read, orders/);
  expect((await bare.type(":live")).text).toMatch(/is for programs and flow graphs with code/);
  expect((await bare.type(":parse x")).text).toMatch(/:parse is for grammars/);
  const graph = await openSession("a -- b", {}, "g.graph");
  expect((await graph.type(":dom")).text).toMatch(/g.graph is an interference graph. Try :table or :interference/);
});

test("a graph takes one register, and a program does not", async () => {
  const { type } = await openSession("a -- b\nc", { registers: "1" }, "g.graph");
  const { colours } = (await type(":goto regalloc", ":interference")).data;
  expect([[colours.a, colours.b].toSorted(), colours.c]).toEqual([[0, null], 0]);
  expect((await type(":load gcd")).text).toMatch(/registers must be a number from 3 up/);
});

test("dominators, frontiers and post-dominators of random graphs meet their definitions", async () => {
  const random = new Random(16);
  for (let round = 0; round < 60; round++) {
    const nodes = random.several(2, 8, String);
    const edges = nodes.map(() => random.some(nodes, Math.min(random.below(4), nodes.length)));
    const text = nodes.map((node) => `${node} -> ${edges[node]}`).join("\n");
    const dominators = random.pick(["chk", "iterative"]);
    const { data } = await ask(`${text}\n0: x = 1`, "g.graph", ":table", { dominators });
    const avoiding = (start, gone) =>
      reachableFrom(start === gone ? [] : [start], (at) => edges[at].filter((to) => to !== gone));
    const reached = [...avoiding("0", null)];
    const dominates = (a, b) => !avoiding("0", a).has(b);
    for (const a of reached) {
      const strict = reached.filter((other) => other !== a && dominates(other, a));
      expect(data.idom[a], text).toBe(strict.find((near) => strict.every((far) => dominates(far, near))) ?? null);
      const isFrontier = (b) =>
        (a === b || !dominates(a, b)) && reached.some((p) => edges[p].includes(b) && dominates(a, p));
      expect(data.frontier[a].toSorted(), text).toEqual(reached.filter(isFrontier).toSorted());
      const escapes = [...avoiding(a, data.ipdom[a])].some((at) => edges[at].length === 0);
      if (data.ipdom[a] !== null) expect(escapes, text).toBe(false);
    }
  }
});

test.each(["irc", "briggs", "chordal"])(
  "%s colours random graphs properly, with any number of colours",
  async (regalloc) => {
    const random = new Random(4);
    for (let round = 0; round < 60; round++) {
      const nodes = random.several(2, 10, (k) => `v${k}`);
      const pairs = (most) => random.several(0, most, () => random.some(nodes, 2));
      const [edges, moves, registers] = [pairs(24), pairs(5), random.between(1, 5)];
      const fixed = nodes.slice(0, Math.min(random.below(3), registers));
      const lines = [
        ...nodes,
        ...edges.map((ends) => ends.join(" -- ")),
        ...moves.map((ends) => `move ${ends.join(" ")}`),
      ];
      const text = [...lines, `registers ${registers}`, ...fixed.map((node) => `precoloured ${node}`)].join("\n");
      const { colours } = (await ask(text, "g.graph", [":goto regalloc", ":interference"], { regalloc })).data;
      expect(Object.keys(colours).toSorted(), text).toEqual(nodes.toSorted());
      for (const colour of Object.values(colours)) expect(colour ?? 0, text).toBeLessThan(registers);
      for (const [a, b] of edges) if (colours[a] !== null) expect(colours[a], text).not.toBe(colours[b]);
      expect(fixed.map((node) => colours[node])).toEqual([...fixed.keys()]);
      const isEasy = nodes.every((node) => edges.filter((ends) => ends.includes(node)).length < registers);
      if (isEasy && fixed.length === 0) expect(Object.values(colours), text).not.toContain(null);
    }
  },
);

test("a refused coalesce names the tests and the neighbours", async () => {
  const { type } = await openExample("precoloured.graph");
  expect((await type(":break postpone", ":continue", ":step 3")).text).toContain(
    "Briggs's test fails: merged, they would have 4 neighbours of degree ≥ 3 (c, b, d and r2), and may have 2. George's test fails too, as r2 is not e's neighbour.",
  );
});

test.each([
  ["cytron.graph", {}, ["tree-edge", "cross-edge", "idom", "frontier", "depends", "natural-edge", "phi", "define"]],
  ["three-entries.dot", { dominators: "iterative" }, ["transfer", "irreducible-edge"]],
  ["george-appel.graph", {}, ["simplify", "coalesce", "assign"]],
  ["precoloured.graph", { regalloc: "briggs" }, ["postpone", "freeze", "candidate", "spill"]],
  ["george-appel.graph", { regalloc: "chordal" }, ["order", "assign"]],
])("every step of %s can be drawn", async (name, settings, kinds) => {
  expect([...(await stepThrough(await openExample(name, settings)))]).toEqual(expect.arrayContaining(kinds));
});

test.each(["cytron.graph", "precoloured.graph", "three-entries.dot"])(
  "a damaged %s gives a result or a diagnostic",
  async (name) => {
    const random = new Random(7);
    const pieces = [
      "->",
      "--",
      ":",
      "=",
      '"',
      "{",
      "}",
      "[",
      "]",
      "<",
      ",",
      ";",
      "\n",
      "move ",
      "é",
      "\0",
      "/*",
      "++",
      "__proto__",
    ];
    let accepted = 0;
    for (let round = 0; round < 150; round++) {
      const text = mutated(random, example(name).replace(/^(#|\/\/).*\n/gm, ""), pieces);
      if ((await loadError(text, name)) !== null) continue;
      await ask(text, name, ":table");
      accepted++;
    }
    expect(accepted).toBeGreaterThan(5);
  },
);
