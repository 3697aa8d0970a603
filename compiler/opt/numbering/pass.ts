// The pass `gvn`, which chooses among five ways to number values.
import { aliasesOf, type ModuleAliases } from "../../analysis/alias/alias.ts";
import { isNumberable } from "../../analysis/dataflow/expression-table.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import { present } from "../../core/invariant.ts";
import type { PassContext } from "../../core/pass.ts";
import { drain, guided, type Walk } from "../../core/step.ts";
import { cloneFunction } from "../../ir/clone.ts";
import { Editor } from "../../ir/editor.ts";
import { type Instr, instrsOf } from "../../ir/ir.ts";
import { type IrPass, onIrKnowing } from "../../ir/pass.ts";
import { gvnReasons } from "./gvn.reasons.ts";
import { hashNumberingGuide, localNumberingGuide } from "./hash-numbering.explain.ts";
import { numberByHashing, type Twins } from "./hash-numbering.ts";
import { memoryNumberingGuide, redundantStoresGuide } from "./memory-numbering.explain.ts";
import { numberWithMemory } from "./memory-numbering.ts";
import { type GvnRefusal, reportKept } from "./near-misses.ts";
import { partitionNumberingGuide } from "./partition-numbering.explain.ts";
import { numberByPartition } from "./partition-numbering.ts";
import { removeAvailableGuide } from "./remove-available.explain.ts";
import { removeAvailable } from "./remove-available.ts";
import { rowLengthsGuide } from "./row-lengths.explain.ts";
import { sccNumberingGuide } from "./scc-numbering.explain.ts";
import { numberBySccs } from "./scc-numbering.ts";

const ALGORITHMS = {
  hash: "one hash table, scoped by the dominator tree",
  local: "a fresh hash table for each block",
  partition: "split classes of values until only equal ones are together",
  scc: "hash optimistically around each cycle of the SSA graph",
  memory: "as scc, with loads and stores numbered too",
};

export const gvnPass: IrPass = {
  name: "gvn",
  summary: "find values that are equal, and compute each only once",
  about:
    "Value numbering gives two values the same number when it can prove them equal. A computation whose number is already at hand is redundant, and is deleted. That goes for bounds checks and divisions too: what did not trap once will not trap again.",
  paper: "Briggs, Cooper and Simpson, Value Numbering",
  optional: true,
  scope: {
    because:
      "gvn removes computations, checks, loads and stores that repeat earlier work, and there is none of these here.",
    remedy: "Ask about a value or a line that computes something.",
  },
  independentSteps: true,
  choices: [
    {
      key: "gvn",
      values: ALGORITHMS,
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
    rowLengthsGuide,
  ],
  ...onIrKnowing(
    (module, context) => (context.setting("gvn") === "memory" || context.inquirer ? aliasesOf(module, context) : null),
    (edit, aliases, context) => {
      const inquiry = context.inquiry(gvnReasons);
      return inquiry
        ? numberAndReport(edit, present(aliases, "alias facts"), context, inquiry)
        : numberValues(context.setting("gvn"), edit, aliases, context, null);
    },
  ),
};

function* numberValues(
  choice: string,
  edit: Editor,
  aliases: ModuleAliases | null,
  context: PassContext,
  twins: Twins | null,
): Walk {
  const allCommute = context.hasBug("commute-sub");
  if (choice === "memory") return yield* numberWithMemory(edit, present(aliases, "alias facts"), context, twins);
  if (choice === "local") return yield* guided(localNumberingGuide, numberByHashing(edit, "block", allCommute, twins));
  if (choice === "hash")
    return yield* guided(hashNumberingGuide, numberByHashing(edit, "dominators", allCommute, twins));
  const numberOf = yield* choice === "partition"
    ? guided(partitionNumberingGuide, numberByPartition(edit))
    : guided(sccNumberingGuide, numberBySccs(edit, allCommute));
  yield* guided(removeAvailableGuide, removeAvailable(edit, numberOf, isNumberable, twins));
}

/** Runs the other algorithms too, each on a copy, so that a setting is recommended only if it has worked. */
function* numberAndReport(
  edit: Editor,
  aliases: ModuleAliases,
  context: PassContext,
  inquiry: Inquiry<GvnRefusal>,
): Walk {
  const choice = context.setting("gvn");
  const keptBy = new Map<string, Set<number>>();
  for (const other of Object.keys(ALGORITHMS).filter((name) => name !== choice)) {
    const trial = new Editor(cloneFunction(edit.fn), null);
    drain(numberValues(other, trial, aliases, context, null));
    keptBy.set(other, new Set(instrsOf(trial.fn).map(({ id }) => id)));
  }
  const firstNewId = edit.fn.names.instrCount;
  const removersOf = ({ id }: Instr): string[] =>
    [...keptBy].flatMap(([other, kept]) => (id >= firstNewId || kept.has(id) ? [] : other));
  const twins: Twins = new Map();
  yield* numberValues(choice, edit, aliases, context, twins);
  reportKept(aliases.within(edit), { choice, twins, removersOf }, inquiry);
}
