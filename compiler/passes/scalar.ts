import { callGraphGuide } from "../analysis/call-graph.explain.ts";
import { findCallGraph } from "../analysis/call-graph.ts";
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
import { copypropGuide } from "../opt/scalar/copyprop.explain.ts";
import { propagateCopies } from "../opt/scalar/copyprop.ts";
import { dceGuide, removeFaintGuide } from "../opt/scalar/dce.explain.ts";
import { eliminateDeadCode, removeFaint } from "../opt/scalar/dce.ts";
import { sccpGuide } from "../opt/scalar/sccp.explain.ts";
import { propagateConstants } from "../opt/scalar/sccp.ts";
import { simplifyGuide } from "../opt/scalar/simplify.explain.ts";
import { indexRules, simplify } from "../opt/scalar/simplify.ts";
import { FALSE_RULES, RULES } from "../opt/scalar/simplify-rules.ts";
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
    name: "sccp",
    summary: "find the values that are constant, and the branches that go one way",
    about:
      "Sparse conditional constant propagation starts from the hope that every value is constant and that no block runs, and gives up only as much of it as it must. Since it ignores the edges that are never taken, it finds constants that folding and dead code elimination would miss however often they took turns.",
    paper: "Wegman and Zadeck, Constant Propagation with Conditional Branches",
    optional: true,
    guides: [sccpGuide],
    ...onIr((edit) => guided(sccpGuide, propagateConstants(edit))),
  },
  {
    name: "simplify",
    summary: "apply algebraic laws, such as x + 0 = x",
    about:
      "A table of small laws folds constants, drops operations that do nothing, and gives each expression one spelling, so that later passes see which are equal. Every law is exact for integers that wrap, which rules out some from school: x + 1 > x may be false.",
    optional: true,
    independentSteps: true,
    bugs: { "fold-overflow": "simplify uses laws that fail when numbers wrap or are negative, such as x / 2 = x >> 1" },
    guides: [simplifyGuide],
    ...onIrKnowing(
      (_, context) => indexRules(context.hasBug("fold-overflow") ? [...RULES, ...FALSE_RULES] : RULES),
      (edit, rules) => guided(simplifyGuide, simplify(edit, rules)),
    ),
  },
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
  {
    name: "calls",
    summary: "which functions call which, and which are recursive",
    guides: [callGraphGuide],
    run: (_, module) => guided(callGraphGuide, findCallGraph(module)),
  },
];
