import { listTable } from "../../core/state-tables.ts";
import { type Guide, guided, type StateTable } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import type { BodyInstr, Instr } from "../../ir/ir.ts";
import { isValue, type Operand, showOperand } from "../../ir/operand.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { showInstr } from "../../ir/print.ts";
import { BOTTOM, type LatticeValue } from "./lattice.ts";
import { sccpReasons, showCell } from "./sccp.reasons.ts";
import { type Propagation, propagateConstants, type SccpEvent } from "./sccp.ts";

/** " with a = 1 and b = ⊥", or nothing if all operands are literals. */
function given(instr: Instr, { cellOf }: Propagation): string {
  const facts = [...new Set<Operand>(instr.args)]
    .filter(isValue)
    .map((value) => `${value.name} = ${showCell(cellOf(value))}`);
  return facts.length > 0 ? ` with ${listOf(facts)}` : "";
}

function evaluationWords(instr: BodyInstr, cell: LatticeValue, state: Propagation): string {
  const [code, results] = [`\`${showInstr(instr)}\``, listOf(instr.results)];
  if (instr.op === "call" || instr.op === "load")
    return `${code} could give anything, so ${results} must be ⊥: not a constant.`;
  if (instr.op === "check" || instr.op === "checknull")
    return `${code}${given(instr, state)} ${cell === BOTTOM ? "may fail, and must stay" : "passes"}.`;
  return `${code} is evaluated${given(instr, state)}, so ${results} is ${cell === BOTTOM ? "⊥: not a constant" : showCell(cell)}.`;
}

function latticeTable({ known, cellOf }: Propagation, event: SccpEvent): StateTable {
  const subject = "instr" in event ? event.instr.results.at(0) : undefined;
  return {
    title: "lattice (all other values are ⊤)",
    columns: ["value", "is"],
    rows: known.map((value) => [value.name, showCell(cellOf(value))]),
    current: subject && known.indexOf(subject),
  };
}

export const sccpGuide: Guide<SccpEvent, Propagation> = {
  title: "Sparse conditional constant propagation",
  departures: "What would trap is never folded. The lattice also has arrays of known length.",
  pseudocode: `
    all values ← ⊤, parameters ← ⊥; visit the entry @start
    until both worklists are empty
      for each edge from the CFG worklist           @executable
        visit its target: only the φs, if seen before
      visit each instruction from the SSA worklist
    visit(i):
      φ: meet the arguments of executable edges     @meet
      operation: evaluate it on the lattice         @evaluate
      if its value fell, add its users to the SSA list
      branch: add the edges that it may take        @decide
    turn one-way branches into jumps                @constant-branch
    delete the blocks that were never reached       @unreachable
    put each constant in place of its value         @constant
    delete the checks that always pass              @check-passes`,
  words: {
    start: (_, { edit: { fn } }) =>
      `Every value starts at ⊤, "no evidence yet", and only ${fn.blocks[0].label} is known to run.${
        fn.params.length > 0 ? ` The caller may pass anything for ${listOf(fn.params)}: that is ⊥.` : ""
      }`,
    executable: ({ from, to, first }) => {
      const edge = `The edge ${from.label} → ${to.label} can be taken.`;
      if (first) return `${edge} It is the first way into ${to.label}, so the whole block is visited.`;
      return `${edge} ${to.label} was visited before, ${to.phis.length > 0 ? "so only its φs need another look" : "and has no φs that could change"}.`;
    },
    meet: ({ instr, cell, ignored }, { cellOf }) => {
      const arriving = instr.args
        .filter((_, k) => !ignored.includes(instr.from[k]))
        .map((arg) => showCell(cellOf(arg)));
      const rest =
        ignored.length > 0 ? ` Nothing is known to come from ${listOf(ignored)}, so that does not count.` : "";
      return `The φ receives ${listOf(arriving)}, so ${instr.results[0].name} is ${cell === BOTTOM ? "⊥: not a constant" : showCell(cell)}.${rest}`;
    },
    evaluate: ({ instr, cell }, state) => evaluationWords(instr, cell, state),
    decide: ({ instr, targets }, state) =>
      `\`${showInstr(instr)}\`${given(instr, state)} ${
        targets.length === 1
          ? `can only go to ${targets[0].label}, so just that edge is executable`
          : "may go either way, so both edges are executable"
      }.`,
    "constant-branch": ({ block, target }) =>
      `Only the edge from ${block.label} to ${target.label} was ever executable, so the branch becomes a jump.`,
    unreachable: ({ blocks }) => `No executable edge leads to ${listOf(blocks)}: deleted.`,
    constant: ({ instr, literal }) =>
      `${listOf(instr.results)} is always ${showOperand(literal)}, so its uses get that constant and its definition is deleted.`,
    "check-passes": ({ instr }) => `\`${showInstr(instr)}\` always passes, so it is deleted.`,
  },
  tally: { constant: "constants found", "constant-branch": "branches folded", "check-passes": "checks removed" },
  state: (state, event) => [
    listTable("CFG worklist", state.flowWork.toReversed(), ([from, to]) => `${from.label} → ${to.label}`),
    listTable("SSA worklist", state.ssaWork, showInstr),
    latticeTable(state, event),
  ],
};

export const sccpPass: IrPass = {
  name: "sccp",
  summary: "find the values that are constant, and the branches that go one way",
  about:
    "Sparse conditional constant propagation starts from the hope that every value is constant and that no block runs, and gives up only as much of it as it must. Since it ignores the edges that are never taken, it finds constants that folding and dead code elimination would miss however often they took turns.",
  paper: "Wegman and Zadeck, Constant Propagation with Conditional Branches",
  optional: true,
  scope: {
    because:
      "sccp looks for constant values and for tests that go one way, and this neither computes a value nor tests one.",
    remedy: "Ask about a value that it uses, by name.",
  },
  guides: [sccpGuide],
  ...onIr((edit, context) => guided(sccpGuide, propagateConstants(edit, context.inquiry(sccpReasons)))),
};
