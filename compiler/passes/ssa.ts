import { dominatorSetsGuide } from "../analysis/dominator-sets.explain.ts";
import { findDominatorSets } from "../analysis/dominator-sets.ts";
import { dominatorsGuide } from "../analysis/dominators.explain.ts";
import { type DominatorTree, dominatorsOf, findDominators } from "../analysis/dominators.ts";
import { frontiersGuide } from "../analysis/frontiers.explain.ts";
import { findFrontiers, frontiersOf } from "../analysis/frontiers.ts";
import { livenessGuide } from "../analysis/liveness.explain.ts";
import { findLiveness, livenessOf } from "../analysis/liveness.ts";
import { loopsGuide } from "../analysis/loops.explain.ts";
import { findLoops } from "../analysis/loops.ts";
import type { Editor } from "../ir/editor.ts";
import type { Block, IrFunction } from "../ir/ir.ts";
import { type Analysis, onIr, type Pass, type Settings } from "../pass.ts";
import { allPhisGuide, redundantPhisGuide } from "../ssa/maximal.explain.ts";
import { placeAllPhis, removeRedundantPhis } from "../ssa/maximal.ts";
import { placePhisGuide } from "../ssa/place-phis.explain.ts";
import { type Flavour, placePhis } from "../ssa/place-phis.ts";
import { renameGuide } from "../ssa/rename.explain.ts";
import { rename } from "../ssa/rename.ts";
import { variablesOf } from "../ssa/variables.ts";
import { drain, guided, type Walk } from "../step.ts";

function walkDominators(fn: IrFunction, setting: Settings): Walk<DominatorTree<Block>> {
  if (setting("dominators") === "iterative") return guided(dominatorSetsGuide, findDominatorSets(fn));
  return guided(dominatorsGuide, findDominators(fn));
}

function* constructSsa(edit: Editor, setting: Settings): Walk {
  if (edit.fn.ssa) return;
  const flavour = setting("ssa") as Flavour | "maximal";
  const dominators = drain(walkDominators(edit.fn, setting));
  const live = livenessOf(edit.fn);
  const variables = variablesOf(edit.fn, live);
  if (flavour === "maximal") yield* guided(allPhisGuide, placeAllPhis(edit, variables));
  else yield* guided(placePhisGuide, placePhis(edit, variables, frontiersOf(dominators), live, flavour));
  yield* guided(renameGuide, rename(edit, variables.keys(), dominators));
  if (flavour === "maximal") yield* guided(redundantPhisGuide, removeRedundantPhis(edit));
}

export const SSA_PASSES: readonly Pass[] = [
  {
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
    guides: [dominatorsGuide, dominatorSetsGuide, frontiersGuide],
    ...onIr(function* ({ fn }, { setting }) {
      yield* guided(frontiersGuide, findFrontiers(yield* walkDominators(fn, setting)));
    }),
  },
  {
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
  },
];

export const GRAPH_ANALYSES: readonly Analysis[] = [
  {
    name: "dominators",
    summary: "which blocks lie on every path to a block",
    guides: [dominatorsGuide, dominatorSetsGuide],
    run: (fn, _, setting) => walkDominators(fn, setting),
  },
  {
    name: "frontiers",
    summary: "where each block's dominance ends",
    guides: [frontiersGuide],
    run: (fn) => guided(frontiersGuide, findFrontiers(dominatorsOf(fn))),
  },
  {
    name: "liveness",
    summary: "which values may still be used",
    guides: [livenessGuide],
    run: (fn) => guided(livenessGuide, findLiveness(fn)),
  },
  {
    name: "loops",
    summary: "back edges, and the loops they close",
    guides: [loopsGuide],
    run: (fn) => guided(loopsGuide, findLoops(fn, dominatorsOf(fn))),
  },
];
