// The pass `ranges`: rewrites by what is proved, then versions the loops whose checks are left.
import { type Aliases, aliasesOf } from "../../analysis/alias/alias.ts";
import { type FunctionRanges, programRanges } from "../../analysis/ranges/program-ranges.ts";
import { rangesGuide } from "../../analysis/ranges/ranges.explain.ts";
import { findRanges } from "../../analysis/ranges/ranges.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import { present } from "../../core/invariant.ts";
import { drain, guided, type Walk } from "../../core/step.ts";
import type { Editor } from "../../ir/editor.ts";
import { type IrPass, onIrKnowing } from "../../ir/pass.ts";
import { modularSumsGuide } from "./modular-sums.explain.ts";
import { putOffDivisions } from "./modular-sums.ts";
import { rangeRewritesGuide } from "./range-rewrites.explain.ts";
import { rewriteByRanges } from "./range-rewrites.ts";
import { rangesReasons } from "./ranges.reasons.ts";
import type { RangeRefusal } from "./refusals.ts";
import { versionGuide } from "./version-loops.explain.ts";
import { versionLoops } from "./version-loops.ts";

export const rangesPass: IrPass = {
  name: "ranges",
  summary: "remove the bounds and divisor checks that cannot fail",
  about:
    "Each value gets an interval, and the tests and checks above a place relate values to each other. A check that is proved to pass goes; where one test before a loop would prove it, the loop gets a check-free copy. `:explain ranges` shows how the intervals are found.",
  paper: "Bodík, Gupta and Sarkar, ABCD: Eliminating Array Bounds Checks on Demand",
  optional: true,
  scope: {
    because:
      "ranges works on checks of bounds and sizes, on divisions and tests, and on arithmetic and loads whose result is used and can be only one number. There is none here.",
    remedy: "Ask about a line that indexes an array. Or ask about a value by name, to see its range.",
  },
  choices: [
    {
      key: "division",
      values: {
        cheapen: "where no operand is negative, shift, multiply or divide without sign",
        keep: "leave each division one instruction, as Bril wants it",
      },
    },
  ],
  guides: [rangeRewritesGuide, versionGuide, modularSumsGuide, rangesGuide],
  ...onIrKnowing(
    (module) => ({ ranges: programRanges(module), memory: aliasesOf(module) }),
    (edit, { ranges, memory }, context) =>
      applyRanges(
        edit,
        ranges,
        memory.within(edit),
        context.setting("division") === "keep",
        context.inquiry(rangesReasons),
      ),
  ),
};

function* applyRanges(
  edit: Editor,
  program: ReadonlyMap<string, FunctionRanges>,
  aliases: Aliases,
  keepsDivisions: boolean,
  inquiry: Inquiry<RangeRefusal> | null,
): Walk {
  const { ranges: found, outside } = present(program.get(edit.fn.name), "ranges of a function");
  // The debugger has analysed the program before the pass, and edits a copy.
  const ranges = found && found.fn !== edit.fn ? drain(findRanges(edit.fn, outside)) : found;
  if (!ranges) {
    for (const step of guided(rangesGuide, findRanges(edit.fn, outside))) {
      if (step.event.kind !== "give-up") continue;
      inquiry?.declined(edit.fn, { kind: "give-up", step });
      yield step;
    }
    return;
  }
  const results = yield* guided(rangeRewritesGuide, rewriteByRanges(edit, ranges, keepsDivisions, inquiry));
  yield* guided(versionGuide, versionLoops(edit, ranges, aliases, results, inquiry));
  if (!keepsDivisions) yield* guided(modularSumsGuide, putOffDivisions(edit, inquiry));
}
