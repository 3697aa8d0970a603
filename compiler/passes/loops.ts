import { type Aliases, aliasesOf } from "../analysis/alias.ts";
import { type FunctionRanges, programRanges } from "../analysis/program-ranges.ts";
import { rangesGuide } from "../analysis/ranges.explain.ts";
import { findRanges } from "../analysis/ranges.ts";
import type { Editor } from "../ir/editor.ts";
import { ifConvertGuide } from "../opt/control/if-convert.explain.ts";
import { convertIfs } from "../opt/control/if-convert.ts";
import { carryGuide } from "../opt/loops/carry.explain.ts";
import { carryValues } from "../opt/loops/carry.ts";
import { licmGuide } from "../opt/loops/licm.explain.ts";
import { hoistInvariants } from "../opt/loops/licm.ts";
import { rotateGuide } from "../opt/loops/rotate.explain.ts";
import { rotateLoops } from "../opt/loops/rotate.ts";
import { unrollGuide } from "../opt/loops/unroll.explain.ts";
import { unrollLoops } from "../opt/loops/unroll.ts";
import { unswitchGuide } from "../opt/loops/unswitch.explain.ts";
import { unswitchLoops } from "../opt/loops/unswitch.ts";
import { rangeRewritesGuide } from "../opt/ranges/range-rewrites.explain.ts";
import { rewriteByRanges } from "../opt/ranges/range-rewrites.ts";
import { versionGuide } from "../opt/ranges/version-loops.explain.ts";
import { versionLoops } from "../opt/ranges/version-loops.ts";
import { type Analysis, onIr, onIrKnowing, type Pass } from "../pass.ts";
import { guided, type Walk } from "../step.ts";
import { present } from "../support/invariant.ts";

function* applyRanges(edit: Editor, program: ReadonlyMap<string, FunctionRanges>, aliases: Aliases): Walk {
  const { ranges, outside } = present(program.get(edit.fn.name), "ranges of a function");
  if (!ranges) {
    for (const step of guided(rangesGuide, findRanges(edit.fn, outside))) if (step.event.kind === "give-up") yield step;
    return;
  }
  const leftovers = yield* guided(rangeRewritesGuide, rewriteByRanges(edit, ranges));
  yield* guided(versionGuide, versionLoops(edit, ranges, aliases, leftovers));
}

export const LOOP_PASSES: readonly Pass[] = [
  {
    name: "rotate",
    summary: "turn while loops into guarded do-while loops with landing pads",
    about:
      "The loop's test is copied to its bottom, which saves a jump on every trip. The original test becomes a guard, and after it comes a landing pad: a block that runs only if the body will, so work can be moved there without risk.",
    paper: "Cytron, Lowry and Zadeck, Code Motion of Control Structures in High-Level Languages",
    optional: true,
    independentSteps: true,
    guides: [rotateGuide],
    ...onIr((edit) => guided(rotateGuide, rotateLoops(edit))),
  },
  {
    name: "licm",
    summary: "move work that is the same on every trip out of loops",
    about:
      "An instruction whose operands do not change in a loop can run once, in the landing pad. A load must also be safe from the loop's stores and calls, and what may trap moves only if the loop would have run it before any other effect.",
    paper: "Aho, Sethi and Ullman, Compilers: Principles, Techniques, and Tools",
    optional: true,
    independentSteps: true,
    choices: [
      {
        key: "licm",
        values: {
          high: "hoist in the IR, before instructions are selected",
          low: "hoist machine instructions",
          pressure: "hoist machine instructions while registers last",
        },
      },
    ],
    when: (setting) => setting("licm") === "high",
    bugs: { "hoist-trap": "licm hoists a check or division that the loop might never have run" },
    guides: [licmGuide],
    ...onIrKnowing(aliasesOf, (edit, facts, context) =>
      guided(licmGuide, hoistInvariants(edit, facts.within(edit), context.hasBug("hoist-trap"))),
    ),
  },
  {
    name: "unswitch",
    summary: "take tests out of loops, if every trip would answer them alike",
    about:
      "A test that nothing in a loop changes is made once, before it, and chooses between two copies of the loop that no longer ask. If a test is only there for the first trip, that trip is peeled off: copied out in front of the loop.",
    paper: "Allen and Cocke, A Catalogue of Optimizing Transformations",
    optional: true,
    independentSteps: true,
    guides: [unswitchGuide],
    ...onIr((edit) => guided(unswitchGuide, unswitchLoops(edit))),
  },
  {
    name: "ranges",
    summary: "remove the bounds and divisor checks that cannot fail",
    about:
      "Each value gets an interval, and the tests and checks above a place relate values to each other. A check that is proved to pass goes; where one test before a loop would prove it, the loop gets a check-free copy. `:explain ranges` shows how the intervals are found.",
    paper: "Bodík, Gupta and Sarkar, ABCD: Eliminating Array Bounds Checks on Demand",
    optional: true,
    guides: [rangeRewritesGuide, versionGuide, rangesGuide],
    ...onIrKnowing(
      (module) => ({ ranges: programRanges(module), memory: aliasesOf(module) }),
      (edit, { ranges, memory }) => applyRanges(edit, ranges, memory.within(edit)),
    ),
  },
  {
    name: "carry",
    summary: "hand a stored value to a loop's next trip in a register",
    about:
      "In a[i] = a[i - 1] + x, each trip waits for the store of the one before to come back from memory. A φ can carry the value instead. The first trip has nothing to be handed, so it is peeled off: copied out in front of the loop.",
    paper: "Callahan, Carr and Kennedy, Improving Register Allocation for Subscripted Variables",
    optional: true,
    guides: [carryGuide],
    ...onIrKnowing(aliasesOf, (edit, facts) => guided(carryGuide, carryValues(edit, facts.within(edit)))),
  },
  {
    name: "unroll",
    summary: "make several trips of a loop for each test, or all of them with none",
    about:
      "A short loop whose trips can be counted at compile time becomes straight code, in which the counter is a constant. A small loop of unknown length gets a copy that makes four trips at a time. It works on rotated loops.",
    paper: "Dongarra and Hinds, Unrolling Loops in FORTRAN",
    optional: true,
    independentSteps: true,
    guides: [unrollGuide],
    ...onIr((edit) => guided(unrollGuide, unrollLoops(edit))),
  },
  {
    name: "select",
    summary: "turn small branches into conditional moves",
    about:
      "A processor guesses which way a branch goes, and a wrong guess is slow. If both arms are cheap and harmless, it is faster to run both and let a select pick the result. A store that both arms make, or that can write back what was just read, is harmless too.",
    paper: "Allen, Kennedy, Porterfield and Warren, Conversion of Control Dependence to Data Dependence",
    optional: true,
    independentSteps: true,
    guides: [ifConvertGuide],
    ...onIr((edit) => guided(ifConvertGuide, convertIfs(edit))),
  },
];

export const LOOP_ANALYSES: readonly Analysis[] = [
  {
    name: "ranges",
    summary: "the least and the greatest that each value can be",
    guides: [rangesGuide],
    run: (fn, module) =>
      guided(rangesGuide, findRanges(fn, present(programRanges(module).get(fn.name), "function").outside)),
  },
];
