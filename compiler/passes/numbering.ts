import type { Editor } from "../ir/editor.ts";
import { hashNumberingGuide, localNumberingGuide } from "../opt/hash-numbering.explain.ts";
import { numberByHashing } from "../opt/hash-numbering.ts";
import { partitionNumberingGuide } from "../opt/partition-numbering.explain.ts";
import { numberByPartition } from "../opt/partition-numbering.ts";
import { removeAvailableGuide } from "../opt/remove-available.explain.ts";
import { removeAvailable } from "../opt/remove-available.ts";
import { sccNumberingGuide } from "../opt/scc-numbering.explain.ts";
import { numberBySccs } from "../opt/scc-numbering.ts";
import { type Analysis, onIr, type Pass, type PassContext } from "../pass.ts";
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
        },
      },
    ],
    bugs: { "commute-sub": "value numbering takes every operator to be commutative, so a - b matches b - a" },
    guides: [hashNumberingGuide, localNumberingGuide, partitionNumberingGuide, sccNumberingGuide, removeAvailableGuide],
    ...onIr(numberValues),
  },
];

export const NUMBERING_ANALYSES: readonly Analysis[] = [];
