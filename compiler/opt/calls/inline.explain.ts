import { present } from "../../core/invariant.ts";
import { type Guide, guided } from "../../core/step.ts";
import { counted, listOf } from "../../core/words.ts";
import type { IrPass } from "../../ir/pass.ts";
import { type InlineEvent, inlineCalls, type Summaries } from "./inline.ts";
import { type CallSite, RECURSION_DEPTH, RECURSION_SIZE, type Verdict } from "./inline-cost.ts";
import { showCall } from "./tailcall.explain.ts";

/** The kind of call that a limit is for. */
function siteWords({ only, depth, constants }: CallSite): string {
  if (only) return "a function's only call";
  const reasons = [
    ...(depth > 0 ? ["is repeated by a loop or a recursion"] : []),
    ...(constants > 0 ? [`has ${counted(constants, "constant argument")}`] : []),
  ];
  return `a call that ${listOf(reasons, "is in no loop")}`;
}

function verdictWords(callee: string, site: CallSite, { reason, limit }: Verdict): string {
  const size = `${callee} has ${counted(site.size, "instruction")}`;
  switch (reason) {
    case "tiny":
      return `${size}, no more than the call itself would take`;
    case "only-call":
      return `no other call of ${callee} is left, so its body only moves`;
    case "worth-it":
      return `${size}, within the limit of ${limit} for ${siteWords(site)}`;
    case "too-big":
      return `${size}, over the limit of ${limit} for ${siteWords(site)}`;
    case "budget":
      return `${size}, and this function may grow by only ${site.budget} more`;
  }
}

const inlineGuide: Guide<InlineEvent, Summaries> = {
  title: "Inlining",
  departures: "There is no profile: loop depth and constant arguments estimate what a call is worth.",
  pseudocode: `
    for each function f, callees first
      for each call of some g, deepest loops first
        if g's body is not here, keep the call  @no-body
        if g calls itself, keep the call        @recursive
        if g is too big, or f has grown enough  @not-inlined
          keep the call
        else put a copy of g's body in its place @inline
      while f calls itself, and is small        @deep-enough
        put f's old body in place of those calls @inline-self`,
  words: {
    inline: ({ call, callee, site, verdict }) =>
      `${showCall(call)} is inlined: ${verdictWords(callee, site, verdict)}.`,
    "not-inlined": ({ call, callee, site, verdict }) =>
      `${showCall(call)} is not inlined: ${verdictWords(callee, site, verdict)}.`,
    "no-body": ({ call, callee }) =>
      `${showCall(call)} is not inlined: ${callee ? `the body of ${callee} is not in this file` : "what it calls is known only at run time"}.`,
    recursive: ({ call, callee }) =>
      `${showCall(call)} is not inlined: ${callee} calls itself, so a copy of it would save only the first of its calls.`,
    "inline-self": ({ call, callee, level }) =>
      `${callee} is small and calls itself, so ${showCall(call)} is inlined: each call that remains now does ${level + 1} levels of the recursion.`,
    "deep-enough": ({ call, callee, size }) =>
      `${showCall(call)} stays a call: ${callee} has ${size} instructions, and recursion is unrolled at most ${RECURSION_DEPTH} times, to ${RECURSION_SIZE} instructions, within the budget.`,
  },
  tally: { inline: "calls inlined", "inline-self": "recursive calls inlined", "not-inlined": "calls not worth it" },
  state: (summaries, { callee }) => [
    {
      title: "functions, callees first",
      columns: ["function", "size", "may grow by", "references"],
      rows: Array.from(summaries, ([name, { size, budget, mentions }]) => [
        name,
        ...[size, budget, mentions].map(String),
      ]),
      current: callee && summaries.has(callee) ? [...summaries.keys()].indexOf(callee) : undefined,
    },
  ],
};

export const inlinePass: IrPass = {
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
  run: (unit, context) => guided(inlineGuide, inlineCalls(present(unit.ir, "IR"), context)),
};
