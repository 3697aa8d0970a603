import { present } from "../../core/invariant.ts";
import { type Guide, guided } from "../../core/step.ts";
import { counted } from "../../core/words.ts";
import type { IrPass } from "../../ir/pass.ts";
import { inlineReasons, verdictWords } from "./inline.reasons.ts";
import { type InlineEvent, inlineCalls, type Summaries } from "./inline.ts";
import { showCall } from "./tailcall.reasons.ts";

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
        put f's old body in place of those calls @inline-self
      if a kept call repeats, and g's recursion
        branches, inline g's base cases         @inline-base`,
  words: {
    inline: ({ call, callee, site, verdict }) =>
      `${showCall(call)} is inlined: ${verdictWords(callee, site, verdict)}.`,
    "not-inlined": (event) => inlineReasons["not-inlined"](event).because,
    "no-body": (event) => inlineReasons["no-body"](event).because,
    recursive: (event) => inlineReasons.recursive(event).because,
    "inline-self": ({ call, callee, level }) =>
      `${callee} is small and calls itself, so ${showCall(call)} is inlined: each call that remains now does ${level + 1} levels of the recursion.`,
    "inline-base": ({ call, callee, size }) =>
      `${showCall(call)} gets a copy of the base cases of ${callee}, which are ${counted(size, "instruction")}. The call is now made only if none of them applies.`,
    "deep-enough": (event) => `${showCall(event.call)} stays a call. ${inlineReasons["deep-enough"](event).because}`,
  },
  tally: {
    inline: "calls inlined",
    "inline-self": "recursive calls inlined",
    "inline-base": "base cases inlined",
    "not-inlined": "calls not worth it",
  },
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
    "Inlining saves the call, but gains more by letting the other passes see caller and callee together. It costs space, so each call is weighed: by the callee's size, the loops around the call, its constant arguments, and whether it is the only one. A recursion that branches has its base cases tested before each call.",
  paper: "Scheifler, An Analysis of Inline Substitution for a Structured Programming Language",
  from: "ir",
  to: "ir",
  optional: true,
  scope: {
    because: "inline decides about each call, and this is not one.",
    remedy: "To ask about a function, give the line of a call of it.",
  },
  interprocedural: true,
  guides: [inlineGuide],
  run: (unit, context) =>
    guided(inlineGuide, inlineCalls(present(unit.ir, "IR"), context, context.inquiry(inlineReasons))),
};
