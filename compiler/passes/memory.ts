import { aliasGuide } from "../analysis/alias.explain.ts";
import { type Aliases, aliasesOf } from "../analysis/alias.ts";
import { walkAliases } from "../analysis/alias-walk.ts";
import { hssaGuide } from "../analysis/hssa.explain.ts";
import { buildHssa, findZeroVersions, type Hssa, type HssaEvent, hssaOf } from "../analysis/hssa.ts";
import { annotationsOf } from "../analysis/hssa-print.ts";
import { dseGuide } from "../opt/memory/dse.explain.ts";
import { eliminateDeadStores } from "../opt/memory/dse.ts";
import { escapeGuide } from "../opt/memory/escape.explain.ts";
import { replaceLocalArrays } from "../opt/memory/escape.ts";
import { promoteGuide } from "../opt/memory/promote.explain.ts";
import { promote } from "../opt/memory/promote.ts";
import { type Analysis, onIr, onIrKnowing, type Pass } from "../pass.ts";
import { guided, type Steps } from "../step.ts";

const HSSA_PAPER =
  "Chow, Chan, Liu, Lo and Streich, Effective Representation of Aliases and Indirect Memory Operations in SSA Form";

function* annotate(aliases: Aliases): Steps<HssaEvent, Hssa> {
  const hssa = yield* buildHssa(aliases);
  yield* findZeroVersions(hssa);
  if (hssa.variables.length > 0) aliases.edit.annotate(annotationsOf(hssa));
}

export const MEMORY_PASSES: readonly Pass[] = [
  {
    name: "hssa",
    summary: "put memory into SSA form, with μ for a possible read and χ for a possible write",
    about:
      "A virtual variable stands for all the memory that an access may touch, and gets a new version wherever that memory may be written. The pass changes no code: it shows the versions beside the IR until the next edit. dse, promote and gvn=memory work on the same form.",
    paper: HSSA_PAPER,
    optional: true,
    guides: [hssaGuide],
    ...onIrKnowing(aliasesOf, (edit, facts) => guided(hssaGuide, annotate(facts.within(edit)))),
  },
  {
    name: "dse",
    summary: "delete stores that nothing reads",
    about:
      "A store is dead if its word is overwritten before any read, or never read again. The pass follows each store's χ to the μs that depend on it. Calls read what their callee may read, and a return reads whatever outlives the function.",
    paper: HSSA_PAPER,
    optional: true,
    independentSteps: true,
    guides: [dseGuide],
    ...onIrKnowing(aliasesOf, (edit, facts) => guided(dseGuide, eliminateDeadStores(hssaOf(facts.within(edit))))),
  },
  {
    name: "promote",
    summary: "keep globals and array cells in registers through loops",
    about:
      "If a loop always uses the same word, and nothing else in it may touch that word, the word is loaded once before the loop and stored once after it. A global that is never stored is replaced by its value.",
    paper: "Cooper and Lu, Register Promotion in C Programs",
    optional: true,
    independentSteps: true,
    guides: [promoteGuide],
    ...onIrKnowing(aliasesOf, (edit, facts) => guided(promoteGuide, promote(edit, facts.within(edit)))),
  },
  {
    name: "escape",
    summary: "turn small arrays that do not escape into values",
    about:
      "An array escapes if a call, a store, a return, a φ or a comparison sees its address. A small one that does not, and is indexed only by constants, need not exist: each cell becomes an SSA value, and its bounds checks fold.",
    paper: "Pestov, Ehrenberg and Groff, Factor: A Dynamic Stack-based Programming Language",
    optional: true,
    independentSteps: true,
    guides: [escapeGuide],
    ...onIr((edit) => guided(escapeGuide, replaceLocalArrays(edit))),
  },
];

export const MEMORY_ANALYSES: readonly Analysis[] = [
  {
    name: "alias",
    summary: "which arrays an address may point into, and what each function reads and writes",
    guides: [aliasGuide],
    run: (fn, module) => guided(aliasGuide, walkAliases(fn, module)),
  },
];
