import { licmGuide } from "../opt/licm.explain.ts";
import { hoistInvariants } from "../opt/licm.ts";
import { rotateGuide } from "../opt/rotate.explain.ts";
import { rotateLoops } from "../opt/rotate.ts";
import { type Analysis, onIr, type Pass } from "../pass.ts";
import { guided } from "../step.ts";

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
    ...onIr((edit, context) => guided(licmGuide, hoistInvariants(edit, context.hasBug("hoist-trap")))),
  },
];

export const LOOP_ANALYSES: readonly Analysis[] = [];
