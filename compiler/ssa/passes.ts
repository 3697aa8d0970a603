// The passes that build SSA form.
import { livenessOf } from "../analysis/dataflow/liveness.ts";
import type { Settings } from "../core/pass.ts";
import { drain, guided, type Walk } from "../core/step.ts";
import { dominatorSetsGuide } from "../graph/dominator-sets.explain.ts";
import { findDominatorSets } from "../graph/dominator-sets.ts";
import { dominatorsGuide } from "../graph/dominators.explain.ts";
import { type DominatorTree, findDominators } from "../graph/dominators.ts";
import { frontiersGuide } from "../graph/frontiers.explain.ts";
import { findFrontiers, frontiersOf } from "../graph/frontiers.ts";
import type { Editor } from "../ir/editor.ts";
import type { Block, IrFunction } from "../ir/ir.ts";
import { type IrPass, onIr } from "../ir/pass.ts";
import { allPhisGuide, redundantPhisGuide } from "./maximal.explain.ts";
import { placeAllPhis, removeRedundantPhis } from "./maximal.ts";
import { placePhisGuide } from "./place-phis.explain.ts";
import { type Flavour, placePhis } from "./place-phis.ts";
import { renameGuide } from "./rename.explain.ts";
import { type InitialVersion, rename } from "./rename.ts";
import { definitionSitesOf } from "./variables.ts";

export const dominatorsPass: IrPass = {
  name: "dominators",
  summary: "find the dominator tree and the dominance frontiers",
  about:
    "A block dominates another if every path from the entry to that one passes through it. The frontier of a block is where its dominance ends. The pass changes no code: it finds what SSA construction needs.",
  paper: "Cooper, Harvey and Kennedy, A Simple, Fast Dominance Algorithm",
  choices: [
    {
      key: "dominators",
      values: { chk: "climb the tree found so far", iterative: "intersect sets until nothing changes" },
    },
  ],
  preview: true,
  guides: [dominatorsGuide, dominatorSetsGuide, frontiersGuide],
  ...onIr(function* ({ fn }, { setting }) {
    yield* guided(frontiersGuide, findFrontiers(yield* walkDominators(fn, setting)));
  }),
};

export const ssaPass: IrPass = {
  name: "ssa",
  summary: "give every value a single definition, with φs where paths meet",
  about:
    "In static single assignment form each assignment makes a new version of its variable, so every use knows its one definition. Where two versions meet, a φ chooses the one that belongs to the edge just taken.",
  paper: "Cytron, Ferrante, Rosen, Wegman and Zadeck, Efficiently Computing Static Single Assignment Form",
  choices: [
    {
      key: "ssa",
      values: {
        pruned: "φs only where the variable is live",
        "semi-pruned": "φs only for variables that cross blocks",
        minimal: "φs wherever two definitions meet",
        maximal: "φs at every join, then removal of the redundant ones",
      },
    },
  ],
  guides: [placePhisGuide, allPhisGuide, renameGuide, redundantPhisGuide],
  ...onIr((edit, { setting }) => constructSsa(edit, setting)),
};

export function* constructSsa(edit: Editor, setting: Settings, initial?: InitialVersion): Walk {
  if (edit.fn.ssa) return;
  const flavour = setting("ssa") as Flavour | "maximal";
  const dominators = drain(walkDominators(edit.fn, setting));
  const live = livenessOf(edit.fn);
  const variables = definitionSitesOf(edit.fn, live);
  if (flavour === "maximal") yield* guided(allPhisGuide, placeAllPhis(edit, variables));
  else yield* guided(placePhisGuide, placePhis(edit, variables, frontiersOf(dominators), live, flavour));
  yield* guided(renameGuide, rename(edit, variables.keys(), dominators, initial));
  if (flavour === "maximal") yield* guided(redundantPhisGuide, removeRedundantPhis(edit));
}

export function walkDominators(fn: IrFunction, setting: Settings): Walk<DominatorTree<Block>> {
  if (setting("dominators") === "iterative") return guided(dominatorSetsGuide, findDominatorSets(fn));
  return guided(dominatorsGuide, findDominators(fn));
}
