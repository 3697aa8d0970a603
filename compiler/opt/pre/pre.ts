// Partial redundancy elimination, from end to end. Needs SSA form and keeps it. No path computes an expression more
// often than before, and a loop's invariant leaves it only if the loop is sure to compute it, as a rotated one is.
import { anticipatedGuide, availableGuide } from "../../analysis/dataflow/expressions.explain.ts";
import { guided, type Walk } from "../../core/step.ts";
import type { DataflowGuide } from "../../graph/dataflow.explain.ts";
import { solve } from "../../graph/dataflow.ts";
import type { Editor } from "../../ir/editor.ts";
import { mayTrap } from "../../ir/effects.ts";
import type { BodyInstr } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { removeAvailableGuide } from "../numbering/remove-available.explain.ts";
import { removeAvailable } from "../numbering/remove-available.ts";
import { sccNumberingGuide } from "../numbering/scc-numbering.explain.ts";
import { numberBySccs } from "../numbering/scc-numbering.ts";
import { type Candidate, Equations } from "./equations.ts";
import { lexicalCandidates } from "./lexical.ts";
import { availableValuesGuide, laterGuide, lazyMotionGuide, valueMotionGuide } from "./motion.explain.ts";
import { giveUp, listCandidates, placeEarliest, rewrite } from "./motion.ts";
import { valueCandidates } from "./values.ts";

/** Each round moves one more level of nested expressions, and walks the whole function. */
const MAX_ROUNDS = 6;

/** Once `a + b` has moved, `(a + b) * c` may follow; and once a trap has, the one behind it. So it runs in rounds. */
function* moveLazily(edit: Editor): Walk {
  let wanted: (instr: BodyInstr) => boolean = () => true;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const replaced = yield* move(edit, lexicalCandidates(edit, wanted), lazyMotionGuide, availableGuide);
    if (replaced.size === 0) return;
    const holders = new Set(replaced.values());
    const unblocked = new Set([...replaced.keys()].filter(mayTrap).map((instr) => instr.block));
    wanted = (instr) => instr.args.some((arg) => holders.has(arg)) || (mayTrap(instr) && unblocked.has(instr.block));
  }
  const left = lexicalCandidates(edit, wanted);
  if (left.length > 0) yield* guided(lazyMotionGuide, giveUp(new Equations(edit, left), MAX_ROUNDS));
}

function* moveValues(edit: Editor): Walk {
  const numberOf = yield* guided(sccNumberingGuide, numberBySccs(edit));
  yield* guided(removeAvailableGuide, removeAvailable(edit, numberOf));
  yield* move(edit, valueCandidates(edit), valueMotionGuide, availableValuesGuide);
}

function* move(
  edit: Editor,
  candidates: readonly Candidate[],
  guide: typeof lazyMotionGuide,
  availabilityGuide: DataflowGuide,
): Walk<Map<BodyInstr, Operand>> {
  if (candidates.length === 0) return new Map();
  const equations = new Equations(edit, candidates);
  yield* guided(guide, listCandidates(equations));
  const available = yield* guided(availabilityGuide, solve(edit.fn, equations.availability()));
  const anticipated = yield* guided(anticipatedGuide, solve(edit.fn, equations.anticipation()));
  yield* guided(guide, placeEarliest(equations, available, anticipated));
  const delayed = yield* guided(laterGuide, solve(edit.fn, equations.delay()));
  return yield* guided(guide, rewrite(edit, equations, delayed));
}

export const prePass: IrPass = {
  name: "pre",
  summary: "remove computations that are redundant on some paths",
  about:
    "A computation is partially redundant if some paths to it have already done it. Doing it on the other paths too makes it fully redundant, so it can go; a loop's invariant is the case where the path is the back edge. No path computes more than before, and new computations stand as late as they can.",
  paper: "Knoop, Rüthing and Steffen, Lazy Code Motion; Cooper and Simpson, Value-Driven Code Motion",
  optional: true,
  independentSteps: true,
  choices: [
    {
      key: "pre",
      values: {
        lcm: "lazy code motion, of expressions that are spelled the same",
        vdcm: "value-driven code motion, of whatever value numbering finds equal",
      },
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
  ],
  ...onIr((edit, { setting }) => (setting("pre") === "vdcm" ? moveValues(edit) : moveLazily(edit))),
};
