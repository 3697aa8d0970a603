import type { Reasons } from "../../core/inquiry.ts";
import { listTable } from "../../core/state-tables.ts";
import { type Guide, guided } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import { showOperand } from "../../ir/operand.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { showInstr } from "../../ir/print.ts";
import { quotedInstr } from "../phrases.ts";
import { type CopyEvent, type CopyLike, type CopyRefusal, propagateCopies } from "./copyprop.ts";

function outcome({ instr, source, survivor }: CopyEvent): string {
  return survivor === source
    ? `its uses now read ${showOperand(source)}`
    : `the two become one value, which keeps the variable's name, ${instr.results[0].name}`;
}

export const copypropGuide: Guide<CopyEvent, ReadonlySet<CopyLike>> = {
  title: "Copy propagation",
  departures: "It also removes redundant φs. A variable that copies a temporary keeps its name.",
  pseudocode: `
    for each copy x = y
      use y in place of x; delete the copy @copy
    worklist ← all φs
    for each x = φ(…) taken from the worklist
      if its arguments are all y, or x itself
        add the φs that use x to the worklist
        use y in place of x; delete the φ  @redundant-phi`,
  words: {
    copy: (event) =>
      `${event.instr.results[0].name} is only a copy of ${showOperand(event.source)}, so ${outcome(event)}.`,
    "redundant-phi": (event) =>
      `The φ for ${event.instr.results[0].name} gives ${showOperand(event.source)} on every path, so ${outcome(event)}.`,
  },
  tally: { copy: "copies removed", "redundant-phi": "φs removed" },
  state: (worklist) => [listTable("worklist", worklist, showInstr)],
};

const copypropReasons: Reasons<CopyRefusal> = {
  chooses: ({ phi }) => ({
    because: `${quotedInstr(phi)} is no copy: it chooses among ${listOf(new Set(phi.args.filter((arg) => arg !== phi.results[0]).map(showOperand)))}.`,
    remedy:
      "It would go if every path brought the same value. copyprop compares only names: gvn finds values that are equal.",
  }),
};

export const copypropPass: IrPass = {
  name: "copyprop",
  summary: "use the source of each copy, and drop φs that choose nothing",
  about:
    "After x = y, every use of x may read y instead, and the copy can go. In SSA form that needs no analysis, because neither can change. A φ whose arguments are all the same is a copy too.",
  paper: "Cooper and Torczon, Engineering a Compiler",
  optional: true,
  scope: {
    because: "copyprop removes only copies, such as x = y, and φs, and this is neither.",
    remedy: "simplify turns x + 0 and the like into their operand, and gvn removes what is computed twice.",
  },
  independentSteps: true,
  guides: [copypropGuide],
  ...onIr((edit, context) => guided(copypropGuide, propagateCopies(edit, context.inquiry(copypropReasons)))),
};
