import { present } from "../core/invariant.ts";
import { type Guide, guided, type StateTable } from "../core/step.ts";
import { namesOf } from "../core/words.ts";
import type { IrFunction } from "../ir/ir.ts";
import { editorFor } from "../ir/pass.ts";
import { showInstr } from "../ir/print.ts";
import { buildCfg, type CfgEvent, emptyFunctionFor } from "./build-cfg.ts";
import type { TreePass } from "./pass.ts";
import { brief } from "./print.ts";

export function edgeWords({ block, terminator, succs, fallsThrough }: CfgEvent & { kind: "edge" }): string {
  if (succs.length === 0) return `${block.label} returns, so no edge leaves it.`;
  if (succs.length === 1)
    return `${block.label} ${fallsThrough ? "falls into" : "jumps to"} ${succs[0].label}: one edge.`;
  return `${block.label} ends in a test, ${showInstr(terminator)}, so it gets two edges: the first is taken when the test holds.`;
}

export function edgeTable({ blocks }: IrFunction): StateTable[] {
  const rows = blocks.map((block) => [block.label, namesOf(block.succs).join(", ")]);
  return [{ title: "edges", columns: ["block", "successors"], rows }];
}

export const cfgGuide: Guide<CfgEvent, IrFunction> = {
  title: "Building the control-flow graph",
  pseudocode: `
    make a block for each label
    for each statement
      give each inner node of its tree a temporary,
        and an instruction of its own             @flatten
      a jump or the next label ends the block,
        with an edge to each place it can go      @edge`,
  words: {
    flatten: ({ stmt, instrs }) =>
      instrs.length === 1
        ? `${brief(stmt)} has one operation, so it is one instruction: ${showInstr(instrs[0])}.`
        : `${brief(stmt)} has ${instrs.length} operations. Each becomes an instruction, and temporaries carry the results between them.`,
    edge: edgeWords,
  },
  tally: { flatten: "statements flattened", edge: "blocks" },
  state: edgeTable,
};

/** What each language says of its pass to the IR. */
export const CFG_PASS_WORDS = {
  name: "cfg",
  summary: "flatten to three-address code in a control-flow graph",
  about:
    "Every operation becomes an instruction with a named result. Blocks become the nodes of a graph, whose edges are the ways control can go.",
};

export const cfgPass: TreePass = {
  ...CFG_PASS_WORDS,
  from: "tree",
  to: "ir",
  guides: [cfgGuide],
  *run(unit, context) {
    const trees = present(unit.tree, "tree IR");
    const functions: IrFunction[] = [];
    unit.ir = { ...trees, functions };
    for (const tree of context.each(trees.functions)) {
      const fn = emptyFunctionFor(tree);
      functions.push(fn);
      yield* guided(cfgGuide, buildCfg(tree, editorFor(fn, context)));
    }
  },
};
