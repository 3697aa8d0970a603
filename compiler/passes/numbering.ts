import { aliasesOf } from "../analysis/alias.ts";
import { anticipatedGuide, availableGuide } from "../analysis/expressions.explain.ts";
import { findAnticipated, findAvailable } from "../analysis/expressions.ts";
import type { Editor } from "../ir/editor.ts";
import { hashNumberingGuide, localNumberingGuide } from "../opt/numbering/hash-numbering.explain.ts";
import { numberByHashing } from "../opt/numbering/hash-numbering.ts";
import { MEMORY_NUMBERING_BUGS, MEMORY_NUMBERING_GUIDES, numberWithMemory } from "../opt/numbering/memory-numbering.ts";
import { partitionNumberingGuide } from "../opt/numbering/partition-numbering.explain.ts";
import { numberByPartition } from "../opt/numbering/partition-numbering.ts";
import { removeAvailableGuide } from "../opt/numbering/remove-available.explain.ts";
import { removeAvailable } from "../opt/numbering/remove-available.ts";
import { sccNumberingGuide } from "../opt/numbering/scc-numbering.explain.ts";
import { numberBySccs } from "../opt/numbering/scc-numbering.ts";
import { osrGuide } from "../opt/osr/osr.explain.ts";
import { reduceStrength } from "../opt/osr/osr.ts";
import { moveLazily, moveValues, PRE_GUIDES } from "../opt/pre/pre.ts";
import { type Analysis, onIr, onIrKnowing, type Pass, type PassContext } from "../pass.ts";
import { guided, type Walk } from "../step.ts";

function* numberValues(edit: Editor, context: PassContext): Walk {
  const allCommute = context.hasBug("commute-sub");
  const choice = context.setting("gvn");
  if (choice === "local") return yield* guided(localNumberingGuide, numberByHashing(edit, "block", allCommute));
  if (choice === "hash") return yield* guided(hashNumberingGuide, numberByHashing(edit, "dominators", allCommute));
  const numberOf = yield* choice === "partition"
    ? guided(partitionNumberingGuide, numberByPartition(edit))
    : guided(sccNumberingGuide, numberBySccs(edit, allCommute));
  yield* guided(removeAvailableGuide, removeAvailable(edit, numberOf));
}

export const NUMBERING_PASSES: readonly Pass[] = [
  {
    name: "gvn",
    summary: "find values that are equal, and compute each only once",
    about:
      "Value numbering gives two values the same number when it can prove them equal. A computation whose number is already at hand is redundant, and is deleted. That goes for bounds checks and divisions too: what did not trap once will not trap again.",
    paper: "Briggs, Cooper and Simpson, Value Numbering",
    optional: true,
    independentSteps: true,
    choices: [
      {
        key: "gvn",
        values: {
          hash: "one hash table, scoped by the dominator tree",
          local: "a fresh hash table for each block",
          partition: "split classes of values until only equal ones are together",
          scc: "hash optimistically around each cycle of the SSA graph",
          memory: "as scc, with loads and stores numbered too",
        },
        fastest: "memory",
        underBug: { "ignore-alias": "memory" },
      },
    ],
    bugs: {
      "commute-sub": "value numbering takes every operator to be commutative, so a - b matches b - a",
      ...MEMORY_NUMBERING_BUGS,
    },
    guides: [
      hashNumberingGuide,
      localNumberingGuide,
      partitionNumberingGuide,
      sccNumberingGuide,
      removeAvailableGuide,
      ...MEMORY_NUMBERING_GUIDES,
    ],
    ...onIrKnowing(
      (module, { setting }) => (setting("gvn") === "memory" ? aliasesOf(module) : null),
      (edit, aliases, context) => (aliases ? numberWithMemory(edit, aliases, context) : numberValues(edit, context)),
    ),
  },
  {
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
    guides: PRE_GUIDES,
    ...onIr((edit, { setting }) => (setting("pre") === "vdcm" ? moveValues(edit) : moveLazily(edit))),
  },
  {
    name: "osr",
    summary: "turn products of loop counters into running sums",
    about:
      "If i grows by 1 on each trip, i * 8 grows by 8, so an addition can take the place of the multiplication. If i is then needed only for the loop's test, the test moves to the new variable and i disappears, but only where no overflow can change its answer.",
    paper: "Cooper, Simpson and Vick, Operator Strength Reduction",
    optional: true,
    independentSteps: true,
    bugs: { "test-overflow": "strength reduction moves a loop's test to a product that may overflow" },
    guides: [osrGuide],
    ...onIr((edit, context) => guided(osrGuide, reduceStrength(edit, context.hasBug("test-overflow")))),
  },
];

export const NUMBERING_ANALYSES: readonly Analysis[] = [
  {
    name: "available",
    summary: "which expressions every path has already computed",
    guides: [availableGuide],
    run: (fn) => guided(availableGuide, findAvailable(fn)),
  },
  {
    name: "anticipated",
    summary: "which expressions every path is going to compute",
    guides: [anticipatedGuide],
    run: (fn) => guided(anticipatedGuide, findAnticipated(fn)),
  },
];
