import { controlDependenceGuide } from "../analysis/control-dependence.explain.ts";
import { findControlDependence } from "../analysis/control-dependence.ts";
import { criticalIn, type IsCritical } from "../analysis/critical.ts";
import { faintGuide } from "../analysis/faint.explain.ts";
import { findFaint } from "../analysis/faint.ts";
import { reachingGuide } from "../analysis/reaching.explain.ts";
import { findReachingDefinitions } from "../analysis/reaching.ts";
import type { Editor } from "../ir/editor.ts";
import { isBinary } from "../ir/effects.ts";
import type { IrModule } from "../ir/ir.ts";
import { copypropGuide } from "../opt/copyprop.explain.ts";
import { propagateCopies } from "../opt/copyprop.ts";
import { dceGuide, removeFaintGuide } from "../opt/dce.explain.ts";
import { eliminateDeadCode, removeFaint } from "../opt/dce.ts";
import { type Analysis, onIr, onIrKnowing, type Pass, type PassContext } from "../pass.ts";
import { guided, type Walk } from "../step.ts";

function criticalFor(module: IrModule, context: PassContext): IsCritical {
  const isCritical = criticalIn(module);
  if (!context.hasBug("drop-trap")) return isCritical;
  return (instr) => isCritical(instr) && !isBinary(instr) && instr.op !== "check";
}

function* eliminateFaintCode(edit: Editor, isCritical: IsCritical): Walk {
  const useless = yield* guided(faintGuide, findFaint(edit.fn, isCritical));
  yield* guided(removeFaintGuide, removeFaint(edit, useless));
}

export const SCALAR_PASSES: readonly Pass[] = [
  {
    name: "copyprop",
    summary: "use the source of each copy, and drop φs that choose nothing",
    about:
      "After x = y, every use of x may read y instead, and the copy can go. In SSA form that needs no analysis, because neither can change. A φ whose arguments are all the same is a copy too.",
    paper: "Cooper and Torczon, Engineering a Compiler",
    optional: true,
    independentSteps: true,
    guides: [copypropGuide],
    ...onIr((edit) => guided(copypropGuide, propagateCopies(edit))),
  },
  {
    name: "dce",
    summary: "delete code whose results nobody needs",
    about:
      "Output, stores, returns and whatever may trap are needed, and so is all that feeds them; the rest is dead. The aggressive form also deletes the branches and loops that nothing needed depends on, but never a loop that may not end.",
    paper: "Cytron, Ferrante, Rosen, Wegman and Zadeck, Efficiently Computing Static Single Assignment Form",
    optional: true,
    choices: [
      {
        key: "dce",
        values: {
          aggressive: "mark and sweep, with control dependence",
          faint: "data-flow analysis of faint variables; keeps every branch",
        },
      },
    ],
    bugs: { "drop-trap": "dce deletes an unused division or bounds check, and with it the trap" },
    guides: [dceGuide, faintGuide, removeFaintGuide],
    ...onIrKnowing(criticalFor, (edit, isCritical, { setting }) =>
      setting("dce") === "faint"
        ? eliminateFaintCode(edit, isCritical)
        : guided(dceGuide, eliminateDeadCode(edit, isCritical)),
    ),
  },
];

export const SCALAR_ANALYSES: readonly Analysis[] = [
  {
    name: "reaching",
    summary: "which assignments may have given a variable its value",
    guides: [reachingGuide],
    run: (fn) => guided(reachingGuide, findReachingDefinitions(fn)),
  },
  {
    name: "faint",
    summary: "which values feed nothing that matters",
    guides: [faintGuide],
    run: (fn, module) => guided(faintGuide, findFaint(fn, criticalIn(module))),
  },
  {
    name: "control",
    summary: "post-dominators, and which branches decide whether a block runs",
    guides: [controlDependenceGuide],
    run: (fn) => guided(controlDependenceGuide, findControlDependence(fn)),
  },
];
