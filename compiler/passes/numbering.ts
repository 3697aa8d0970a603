import type { Editor } from "../ir/editor.ts";
import { hashNumberingGuide, localNumberingGuide } from "../opt/hash-numbering.explain.ts";
import { numberByHashing } from "../opt/hash-numbering.ts";
import { type Analysis, onIr, type Pass, type PassContext } from "../pass.ts";
import { guided, type Walk } from "../step.ts";

function numberValues(edit: Editor, context: PassContext): Walk {
  const allCommute = context.hasBug("commute-sub");
  if (context.setting("gvn") === "local")
    return guided(localNumberingGuide, numberByHashing(edit, "block", allCommute));
  return guided(hashNumberingGuide, numberByHashing(edit, "dominators", allCommute));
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
        },
      },
    ],
    bugs: { "commute-sub": "value numbering takes every operator to be commutative, so a - b matches b - a" },
    guides: [hashNumberingGuide, localNumberingGuide],
    ...onIr(numberValues),
  },
];

export const NUMBERING_ANALYSES: readonly Analysis[] = [];
