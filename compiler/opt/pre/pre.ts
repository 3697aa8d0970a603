// Partial redundancy elimination, from end to end. Needs SSA form and keeps it. No path computes an expression more
// often than before, and a loop's invariant leaves it only if the loop is sure to compute it, as a rotated one is.
import { anticipatedGuide, availableGuide } from "../../analysis/dataflow/expressions.explain.ts";
import type { PassContext } from "../../core/pass.ts";
import { drain, guided, type Walk } from "../../core/step.ts";
import type { DataflowGuide } from "../../graph/dataflow.explain.ts";
import { solve } from "../../graph/dataflow.ts";
import { cloneFunction } from "../../ir/clone.ts";
import { Editor } from "../../ir/editor.ts";
import { mayTrap } from "../../ir/effects.ts";
import { type BodyInstr, type IrFunction, instrsOf } from "../../ir/ir.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { onlyArgument } from "../../ssa/maximal.ts";
import { removeAvailableGuide } from "../numbering/remove-available.explain.ts";
import { removeAvailable } from "../numbering/remove-available.ts";
import { sccNumberingGuide } from "../numbering/scc-numbering.explain.ts";
import { numberBySccs } from "../numbering/scc-numbering.ts";
import { copypropGuide } from "../scalar/copyprop.explain.ts";
import { propagateFromPhis } from "../scalar/copyprop.ts";
import { type Candidate, Equations } from "./equations.ts";
import { lexicalCandidates } from "./lexical.ts";
import { missedGuide } from "./missed.explain.ts";
import { listMissed } from "./missed.ts";
import { availableValuesGuide, laterGuide, lazyMotionGuide, valueMotionGuide } from "./motion.explain.ts";
import { giveUp, listCandidates, placeEarliest, rewrite } from "./motion.ts";
import { FOUR_PASS_GUIDES, fourPassGuide } from "./postponable.explain.ts";
import { FourPasses } from "./postponable.ts";
import { preReasons } from "./pre.reasons.ts";
import { noteRefusals, type Refusals, reportRefusals } from "./refusals.ts";
import type { Replaced } from "./rewrite.ts";
import { valueCandidates } from "./values.ts";

/** Each round moves one more level of nested expressions, and walks the whole function. */
const MAX_ROUNDS = 6;

/** A way to place the candidates of one round. */
interface Placer {
  place(edit: Editor, equations: Equations): Walk<Replaced>;
  giveUp(equations: Equations): Walk;
}

function onEdges(guide: typeof lazyMotionGuide, availabilityGuide: DataflowGuide): Placer {
  return {
    *place(edit, equations) {
      yield* guided(guide, listCandidates(equations));
      const available = yield* guided(availabilityGuide, solve(edit.fn, equations.availability()));
      const anticipated = yield* guided(anticipatedGuide, solve(edit.fn, equations.anticipation()));
      yield* guided(guide, placeEarliest(equations, available, anticipated));
      const delayed = yield* guided(laterGuide, solve(edit.fn, equations.delay()));
      return yield* guided(guide, rewrite(edit, equations, delayed));
    },
    giveUp: (equations) => guided(guide, giveUp(equations, MAX_ROUNDS)),
  };
}

const LCM = onEdges(lazyMotionGuide, availableGuide);
const VDCM = onEdges(valueMotionGuide, availableValuesGuide);

const POSTPONABLE: Placer = {
  *place(edit, equations) {
    const sets = new FourPasses(equations);
    const { graph } = sets;
    yield* guided(fourPassGuide, sets.prepare());
    const anticipated = yield* guided(FOUR_PASS_GUIDES.anticipated, solve(graph, sets.anticipation()));
    const available = yield* guided(FOUR_PASS_GUIDES.available, solve(graph, sets.availability(anticipated)));
    yield* guided(fourPassGuide, sets.findEarliest(available));
    const postponable = yield* guided(FOUR_PASS_GUIDES.postponable, solve(graph, sets.postponement()));
    yield* guided(fourPassGuide, sets.findLatest(postponable));
    const used = yield* guided(FOUR_PASS_GUIDES.used, solve(graph, sets.usage()));
    return yield* guided(fourPassGuide, sets.rewrite(edit, used));
  },
  giveUp: (equations) => guided(fourPassGuide, new FourPasses(equations).giveUp(MAX_ROUNDS)),
};

function* move(edit: Editor, candidates: Candidate[], placer: Placer, refusals: Refusals | null): Walk<Replaced> {
  if (candidates.length === 0) return new Map();
  const equations = new Equations(edit, candidates);
  if (refusals) noteRefusals(equations, refusals);
  const replaced = yield* placer.place(edit, equations);
  if (refusals) for (const instr of replaced.keys()) refusals.delete(instr);
  return replaced;
}

/** Once `a + b` has moved, `(a + b) * c` may follow; and once a trap has, the one behind it. So it runs in rounds. */
function* moveLazily(edit: Editor, placer: Placer, weighsCost: boolean, refusals: Refusals | null): Walk {
  let wanted: (instr: BodyInstr) => boolean = () => true;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const replaced = yield* move(edit, lexicalCandidates(edit, wanted, weighsCost, refusals), placer, refusals);
    if (replaced.size === 0) return;
    const holders = new Set(replaced.values());
    const unblocked = new Set([...replaced.keys()].filter(mayTrap).map((instr) => instr.block));
    wanted = (instr) => instr.args.some((arg) => holders.has(arg)) || (mayTrap(instr) && unblocked.has(instr.block));
  }
  const left = lexicalCandidates(edit, wanted, weighsCost, refusals);
  if (left.length === 0) return;
  for (const instr of refusals ? left.flatMap(({ computations }) => computations) : []) {
    refusals?.set(instr, { kind: "budget", instr, rounds: MAX_ROUNDS });
  }
  yield* placer.giveUp(new Equations(edit, left));
}

/** `refusals` is given whenever anyone looks, since what it leaves to `lcm` is a step. */
function* moveValues(edit: Editor, weighsCost: boolean, refusals: Refusals | null): Walk {
  const removedByLcm = refusals && trialOfLcm(edit.fn, weighsCost);
  const numberOf = yield* guided(sccNumberingGuide, numberBySccs(edit));
  yield* guided(removeAvailableGuide, removeAvailable(edit, numberOf));
  yield* move(edit, valueCandidates(edit, refusals), VDCM, refusals);
  if (removedByLcm) yield* guided(missedGuide, listMissed(edit, removedByLcm, refusals));
}

/** The ids of the instructions that `lcm` would delete. */
function trialOfLcm(fn: IrFunction, weighsCost: boolean): Set<number> {
  const copy = cloneFunction(fn);
  drain(moveLazily(new Editor(copy), LCM, weighsCost, null));
  const ids = new Set(instrsOf(fn).map(({ id }) => id));
  for (const { id } of instrsOf(copy)) ids.delete(id);
  return ids;
}

function* eliminate(edit: Editor, context: PassContext): Walk {
  const algorithm = context.setting("pre");
  const weighsCost = context.setting("motion") === "profitable";
  const inquiry = context.inquiry(preReasons);
  const original = inquiry ? edit.fn.blocks.flatMap(({ body }) => body) : [];
  const refusals = inquiry || (algorithm === "vdcm" && context.watches(edit.fn.name)) ? new Map() : null;
  if (algorithm === "vdcm") yield* moveValues(edit, weighsCost, refusals);
  else yield* moveLazily(edit, algorithm === "lcm" ? LCM : POSTPONABLE, weighsCost, refusals);
  if (inquiry && refusals) reportRefusals(inquiry, original, refusals);
  // A rotated loop joins the two copies of its test in φs. With one copy gone, such a φ would be a move on every trip.
  if (weighsCost && edit.fn.blocks.some(({ phis }) => phis.some(onlyArgument)))
    yield* guided(copypropGuide, propagateFromPhis(edit));
}

export const prePass: IrPass = {
  name: "pre",
  summary: "remove computations that are redundant on some paths",
  about:
    "A computation is partially redundant if some paths to it have already done it. Doing it on the other paths too makes it fully redundant, so it can go; a loop's invariant is the case where the path is the back edge. No path computes more than before, and new computations stand as late as they can.",
  paper: "Knoop, Rüthing and Steffen, Lazy Code Motion; Cooper and Simpson, Value-Driven Code Motion",
  optional: true,
  scope: {
    because:
      "pre moves only work whose result follows from its operands: arithmetic, comparisons, lengths and bounds checks. It moves no copy, φ, store, call or branch.",
    remedy: "Ask about a value or a line that computes an expression, such as a * b.",
  },
  independentSteps: true,
  choices: [
    {
      key: "pre",
      values: {
        lcm: "lazy code motion, of expressions that are spelled the same",
        vdcm: "value-driven code motion, of whatever value numbering finds equal",
        postponable: "lazy code motion in the Dragon book's four passes: anticipated, available, postponable, used",
      },
    },
    {
      key: "motion",
      values: {
        profitable:
          "lazy code motion leaves the arithmetic of a[i] to the address mode, and pre ends by removing redundant φs",
        always:
          "move whatever is redundant, and do no more, as the papers do; the default if pre is enabled or listed by name",
      },
      named: "always",
    },
  ],
  guides: [
    lazyMotionGuide,
    valueMotionGuide,
    availableGuide,
    availableValuesGuide,
    anticipatedGuide,
    laterGuide,
    sccNumberingGuide,
    removeAvailableGuide,
    missedGuide,
    fourPassGuide,
    ...Object.values(FOUR_PASS_GUIDES),
    copypropGuide,
  ],
  ...onIr(eliminate),
};
