// The pass `gvn`, which chooses among five ways to number values.
import { aliasesOf } from "../../analysis/alias/alias.ts";
import type { PassContext } from "../../core/pass.ts";
import { guided, type Walk } from "../../core/step.ts";
import type { Editor } from "../../ir/editor.ts";
import { type IrPass, onIrKnowing } from "../../ir/pass.ts";
import { hashNumberingGuide, localNumberingGuide } from "./hash-numbering.explain.ts";
import { numberByHashing } from "./hash-numbering.ts";
import { memoryNumberingGuide, redundantStoresGuide } from "./memory-numbering.explain.ts";
import { numberWithMemory } from "./memory-numbering.ts";
import { partitionNumberingGuide } from "./partition-numbering.explain.ts";
import { numberByPartition } from "./partition-numbering.ts";
import { removeAvailableGuide } from "./remove-available.explain.ts";
import { removeAvailable } from "./remove-available.ts";
import { sccNumberingGuide } from "./scc-numbering.explain.ts";
import { numberBySccs } from "./scc-numbering.ts";

export const gvnPass: IrPass = {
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
    "ignore-alias": "gvn=memory takes arrays with different names never to overlap",
  },
  guides: [
    hashNumberingGuide,
    localNumberingGuide,
    partitionNumberingGuide,
    sccNumberingGuide,
    removeAvailableGuide,
    memoryNumberingGuide,
    redundantStoresGuide,
  ],
  ...onIrKnowing(
    (module, { setting }) => (setting("gvn") === "memory" ? aliasesOf(module) : null),
    (edit, aliases, context) => (aliases ? numberWithMemory(edit, aliases, context) : numberValues(edit, context)),
  ),
};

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
