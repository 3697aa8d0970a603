import fc from "fast-check";
import { expect, test } from "vitest";
import { drain } from "../../../compiler/core/step.ts";
import { findDominatorSets } from "../../../compiler/graph/dominator-sets.ts";
import { dominatorsOf } from "../../../compiler/graph/dominators.ts";
import { frontiersOf } from "../../../compiler/graph/frontiers.ts";
import { loopsOf } from "../../../compiler/graph/loops.ts";
import { compile, ir } from "../../support/compile.ts";
import { example } from "../../support/examples.ts";
import { anyProgramInIr } from "../../support/graphs.ts";
import { run } from "../../support/run.ts";

const SEEDED = { seed: 4120, numRuns: 60 };
const FLAVOURS = ["pruned", "semi-pruned", "minimal", "maximal"];

test("gcd in pruned SSA form", () => {
  expect(ir(example("gcd.xi"), { fn: "gcd" })).toMatchInlineSnapshot(`
    "
    func gcd(a.1, b.1) -> 1 {
    entry:
      jump while.1
    while.1:
      a.2 = φ(entry: a.1, end.2: a.4)
      b.2 = φ(entry: b.1, end.2: b.4)
      br a.2 != 0, body.1, done.1
    body.1:
      br a.2 < b.2, then.2, else.2
    then.2:
      b.3 = b.2 - a.2
      jump end.2
    else.2:
      a.3 = a.2 - b.2
      jump end.2
    end.2:
      a.4 = φ(then.2: a.2, else.2: a.3)
      b.4 = φ(then.2: b.3, else.2: b.2)
      jump while.1
    done.1:
      return b.2
    }
    "
  `);
});

test("each flavour places the φs that the one before leaves out", () => {
  const program = `f(n: int): int {
    live: int = 0; dead: int = 1; local: int
    if n > 0 { local = n * 2; live = local + dead; dead = 2 }
    return live
  }`;
  const phis = (ssa) => ir(program, { settings: { ssa } }).match(/\w+(?=\.\d+ = φ)/g);
  expect(FLAVOURS.map(phis)).toEqual([
    ["live"],
    ["live", "dead"],
    ["live", "dead", "local"],
    ["live", "dead", "local"],
  ]);
});

test("on any graph, every flavour keeps the program's meaning", () => {
  const property = fc.property(anyProgramInIr, (text) => {
    const { stdout } = run(compile(text, { at: "parse" }));
    for (const ssa of FLAVOURS) expect(run(compile(text, { settings: { ssa } })).stdout).toBe(stdout);
  });
  fc.assert(property, SEEDED);
});

test("on any graph, dominators, frontiers and loops are what their definitions say", () => {
  const property = fc.property(anyProgramInIr, (text) => {
    const [fn] = compile(text, { at: "parse" }).ir.functions;
    function reach(from, avoided) {
      const reached = new Set(from === avoided ? [] : [from]);
      for (const block of reached) for (const succ of block.succs) if (succ !== avoided) reached.add(succ);
      return reached;
    }
    const dominates = (a, b) => !reach(fn.blocks[0], a).has(b);
    const labels = (blocks) => [...blocks].map(({ label }) => label).sort();
    const tree = dominatorsOf(fn);
    const bySets = drain(findDominatorSets(fn));
    const frontiers = frontiersOf(tree);
    const loops = loopsOf(fn, tree).all;
    for (const a of fn.blocks) {
      expect(bySets.idom(a)?.label).toBe(tree.idom(a)?.label);
      expect(labels(fn.blocks.filter((b) => tree.dominates(a, b)))).toEqual(
        labels(fn.blocks.filter((b) => dominates(a, b))),
      );
      const frontier = fn.blocks.filter(
        (b) => b.preds.some((pred) => dominates(a, pred)) && (a === b || !dominates(a, b)),
      );
      expect(labels(frontiers.get(a))).toEqual(labels(frontier));
      const latches = a.preds.filter((pred) => dominates(a, pred));
      const body =
        latches.length === 0 ? [] : fn.blocks.filter((b) => b === a || latches.some((latch) => reach(b, a).has(latch)));
      expect(labels(loops.find(({ header }) => header === a)?.blocks ?? [])).toEqual(labels(body));
    }
  });
  fc.assert(property, SEEDED);
});
