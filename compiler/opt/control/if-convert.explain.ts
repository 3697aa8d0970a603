import { FEW_ROWS, listTable, windowTable } from "../../core/state-tables.ts";
import { type Guide, guided, type StateTable } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import type { BodyInstr } from "../../ir/ir.ts";
import { showOperand } from "../../ir/operand.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { showInstr } from "../../ir/print.ts";
import { titleOf } from "../phrases.ts";
import { cyclesOf, MAX_COST } from "./arm-cost.ts";
import { ifConvertReasons } from "./if-convert.reasons.ts";
import { convertIfs, type IfConvertEvent, type IfConvertState } from "./if-convert.ts";

function stateOf({ order, diamond, yes, no, work }: IfConvertState, event: IfConvertEvent): StateTable[] {
  const { arms, ends, join } = diamond;
  const instrs = [...yes, ...no];
  const armOf = (instr: BodyInstr): string => ends[yes.includes(instr) ? 0 : 1].label;
  const heads = order.slice(order.indexOf(event.head) + 1).filter(({ terminator }) => terminator.op === "branch");
  const common = [
    { title: "join", items: [join.label] },
    listTable("branches to go", heads, ({ label }) => label, FEW_ROWS),
  ];
  if (!work) {
    const current = "instr" in event ? instrs.indexOf(event.instr) : -1;
    const rowOf = (instr: BodyInstr): string[] => [armOf(instr), showInstr(instr)];
    return [...common, windowTable("arms", ["arm", "instruction"], instrs, rowOf, current)];
  }
  const { extra, choices, cost } = work;
  const cyclesIn = (arm: string): number =>
    extra.reduce((sum, instr) => sum + (armOf(instr) === arm ? cyclesOf(instr) : 0), 0);
  const parts = [...arms.map(({ label }) => `${label} ${cyclesIn(label)}`), `selects ${choices.length}`];
  const rowOf = (instr: BodyInstr): string[] => [
    armOf(instr),
    extra.includes(instr) ? `${cyclesOf(instr)}` : "free",
    showInstr(instr),
  ];
  return [
    { title: "cycles", items: [`${parts.join(" + ")} = ${cost} (limit ${MAX_COST})`] },
    listTable("φs to select", choices, titleOf, FEW_ROWS),
    ...common,
    windowTable("arms", ["arm", "cycles", "instruction"], instrs, rowOf),
  ];
}

const ifConvertGuide: Guide<IfConvertEvent, IfConvertState> = {
  title: "If-conversion",
  departures:
    "The paper guards every statement with a predicate, for vectorization. This converts only small branches that are hard to predict, and runs both arms.",
  pseudocode: `
    for each branch whose arms meet at once
      if one arm alone may trap, or has an
          effect that cannot be made void
        keep the branch                  @not-speculated
      else if both arms cost too much
        keep the branch                  @too-costly
      else if it is easy to predict
        keep the branch                  @predictable
      else if it seldom stores
        keep the branch                  @rare-store
      else run both arms, and turn each
        φ of the join into a select      @select`,
  words: {
    select: ({ head, arms, results }) =>
      results.length === 0
        ? `The branch in ${head.label} goes: both ways lead to the same values, and nothing in ${listOf(arms)} can be observed.`
        : `The branch in ${head.label} goes: the work of ${listOf(arms)} is cheap and harmless, so it always runs, and the condition picks ${listOf(results.map(showOperand))}.`,
    "not-speculated": (event) => ifConvertReasons["not-speculated"](event).because,
    predictable: (event) => ifConvertReasons.predictable(event).because,
    "rare-store": (event) => ifConvertReasons["rare-store"](event).because,
    "too-costly": (event) => ifConvertReasons["too-costly"](event).because,
  },
  tally: { select: "branches turned into selects" },
  state: stateOf,
};

export const ifConvertPass: IrPass = {
  name: "select",
  summary: "turn small branches into conditional moves",
  about:
    "A processor guesses which way a branch goes, and a wrong guess is slow. If both arms are cheap and harmless, it is faster to run both and let a select pick the result. A store that both arms make, or that can write back what was just read, is harmless too. Where the arms add to a running sum, the select picks the amount to add.",
  paper: "Allen, Kennedy, Porterfield and Warren, Conversion of Control Dependence to Data Dependence",
  optional: true,
  scope: {
    because: "select decides about branches, and this is neither a branch nor in an arm that it weighs.",
    remedy: "Ask about the line of an if.",
  },
  independentSteps: true,
  guides: [ifConvertGuide],
  ...onIr((edit, context) => guided(ifConvertGuide, convertIfs(edit, context.inquiry(ifConvertReasons)))),
};
