import { nonNullGuide } from "../../analysis/dataflow/non-null.explain.ts";
import { type NonNullFunctions, nonNullFunctionsOf, nonNullProblem } from "../../analysis/dataflow/non-null.ts";
import { type Guide, guided, type Walk } from "../../core/step.ts";
import { solve } from "../../graph/dataflow.ts";
import type { Editor } from "../../ir/editor.ts";
import { instrsOf } from "../../ir/ir.ts";
import { showOperand } from "../../ir/operand.ts";
import { type IrPass, onIrKnowing } from "../../ir/pass.ts";
import { showInstr } from "../../ir/print.ts";
import { MAX_ROWS } from "../tables.ts";
import { type Guards, type NullCheckEvent, removeNullChecks } from "./nullcheck.ts";

const nullCheckGuide: Guide<NullCheckEvent, Guards> = {
  title: "Null check elimination",
  departures:
    "The paper also moves checks up, which licm and pre do here, and turns the rest into hardware traps. Here those stay a test and a jump.",
  pseudocode: `
    for each g = checknull p, down the dominator tree
      if p is new: delete it                  @new-pointer
      else if a guard of p dominates it
        use that guard; delete it             @checked-before
      else if p is in NonNullIn of its block
        g = assume, where that first holds    @non-null
      else it stays                           @null-check-kept`,
  words: {
    "new-pointer": ({ pointer }) =>
      `${showOperand(pointer)} has just been made, so it cannot be null, and its check is deleted.`,
    "checked-before": ({ pointer, earlier }) =>
      `Every path here passes ${showInstr(earlier)} in ${earlier.block.label}, so ${showOperand(pointer)} is not null, and its loads use that guard instead.`,
    "non-null"({ pointer, home, proof }) {
      const reason = {
        receiver: "is the receiver, which the caller has checked",
        tested: `was compared with null on the way into ${home.label}`,
        "all-paths": `is new, checked or tested on every path into ${home.label}`,
      }[proof];
      return `${showOperand(pointer)} ${reason}. Its check becomes an assume in ${home.label}, which costs nothing, but keeps its loads below that point.`;
    },
    "null-check-kept": ({ pointer, unsure }) =>
      `${unsure ? `On the path through ${unsure.label}, nothing` : "Nothing"} shows that ${showOperand(pointer)} is not null, so this check stays, and guards those that it dominates.`,
  },
  tally: {
    "new-pointer": "checks of new pointers removed",
    "checked-before": "repeated checks removed",
    "non-null": "checks proved to pass",
  },
  state: (guards, { pointer }) => [
    {
      title: "guards",
      columns: ["pointer", "guard", "in"],
      rows: [...guards]
        .slice(0, MAX_ROWS)
        .map(([key, guard]) => [showOperand(key), showInstr(guard), guard.block.label]),
      current: [...guards.keys()].indexOf(pointer),
    },
  ],
};

function* eliminate(edit: Editor, known: NonNullFunctions): Walk {
  const { fn } = edit;
  const checked = instrsOf(fn).flatMap((instr) => (instr.op === "checknull" ? instr.args : []));
  if (checked.length === 0) return;
  const problem = nonNullProblem(edit, checked, known);
  const solution = yield* guided(nonNullGuide, solve(fn, problem));
  yield* guided(nullCheckGuide, removeNullChecks(edit, problem, solution));
}

export const nullcheckPass: IrPass = {
  name: "nullcheck",
  summary: "remove the null checks that cannot fail",
  about:
    "A pointer is not null if it is new, is a method's receiver, or has been checked or compared with null on every path. Data flow finds where that holds, through φs too, and the checks there go.",
  paper: "Kawahito, Komatsu and Nakatani, Effective Null Pointer Check Elimination Utilizing Hardware Trap",
  optional: true,
  independentSteps: true,
  guides: [nonNullGuide, nullCheckGuide],
  ...onIrKnowing(nonNullFunctionsOf, eliminate),
};
