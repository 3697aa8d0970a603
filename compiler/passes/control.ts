import { deadFunctionsGuide } from "../opt/calls/deadfn.explain.ts";
import { removeDeadFunctions } from "../opt/calls/deadfn.ts";
import { inlineGuide } from "../opt/calls/inline.explain.ts";
import { inlineCalls } from "../opt/calls/inline.ts";
import { tailCallGuide } from "../opt/calls/tailcall.explain.ts";
import { eliminateTailCalls } from "../opt/calls/tailcall.ts";
import { cleanGuide } from "../opt/control/cleancfg.explain.ts";
import { cleanCfg } from "../opt/control/cleancfg.ts";
import { splitGuide } from "../opt/control/splitbranch.explain.ts";
import { splitBranches } from "../opt/control/splitbranch.ts";
import { onIr, type Pass } from "../pass.ts";
import { guided } from "../step.ts";
import { present } from "../support/invariant.ts";

export const CONTROL_PASSES: readonly Pass[] = [
  {
    name: "tailcall",
    summary: "turn a function's last call into a loop or a jump",
    about:
      "When nothing is left to do after a call, the caller's frame is no longer needed. A call of the function itself becomes a loop, even in return n * f(n - 1), where an accumulator does the multiplications beforehand. Any other such call becomes a jump to its callee.",
    paper: 'Steele, Debunking the "Expensive Procedure Call" Myth',
    optional: true,
    guides: [tailCallGuide],
    ...onIr((edit) => guided(tailCallGuide, eliminateTailCalls(edit))),
  },
  {
    name: "inline",
    summary: "put the bodies of small or often called functions in place of their calls",
    about:
      "Inlining saves the call, but gains more by letting the other passes see caller and callee together. It costs space, so each call is weighed: by the callee's size, the loops around the call, its constant arguments, and whether it is the only one.",
    paper: "Scheifler, An Analysis of Inline Substitution for a Structured Programming Language",
    from: "ir",
    to: "ir",
    optional: true,
    interprocedural: true,
    guides: [inlineGuide],
    run: (unit, context) =>
      guided(
        inlineGuide,
        inlineCalls(present(unit.ir, "IR"), (fn) => context.edit(fn)),
      ),
  },
  {
    name: "deadfn",
    summary: "delete the functions and data that nothing can reach",
    about:
      "Starting from the functions that can be called from outside, it follows every name in code and data, and deletes what it never meets. After inlining, that includes each function whose calls are all gone.",
    from: "ir",
    to: "ir",
    optional: true,
    interprocedural: true,
    guides: [deadFunctionsGuide],
    *run(unit) {
      unit.ir = yield* guided(deadFunctionsGuide, removeDeadFunctions(present(unit.ir, "IR")));
    },
  },
  {
    name: "splitbranch",
    summary: "copy a small join for each path that already knows its branch",
    about:
      "Paths often meet only to be told apart again at once, as when a function that returns true or false is inlined into an if. A path that knows the outcome gets its own copy of the join, without the test. This is also known as jump threading.",
    paper: "Vondrak, Global Value Numbering in Factor",
    optional: true,
    guides: [splitGuide],
    ...onIr((edit) => guided(splitGuide, splitBranches(edit))),
  },
  {
    name: "cleancfg",
    summary: "remove empty blocks and useless branches, and merge straight lines",
    about:
      "Other passes leave blocks that only jump, and branches whose two ways no longer differ. Each of Clean's small rewrites can make room for another, so it repeats them until nothing changes.",
    paper: "Cooper and Torczon, Engineering a Compiler",
    optional: true,
    guides: [cleanGuide],
    ...onIr((edit) => guided(cleanGuide, cleanCfg(edit))),
  },
];
