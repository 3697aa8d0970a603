import type { Guide } from "../../../core/step.ts";
import { listOf, namesOf } from "../../../core/words.ts";
import { showAtom } from "../cps/print-term.ts";
import { type ClosureEvent, MAX_LIFTED, type Plan, type Plans } from "./closure.ts";

function whereKept({ environment, captured }: Plan): string {
  return environment?.name ?? (captured.length > 0 ? "arguments" : "");
}

export const closureGuide: Guide<ClosureEvent, Plans> = {
  title: "Closure conversion",
  departures:
    "The paper makes a closure of every lambda. Here a function that is only called gets its free variables as arguments (lambda lifting), and a continuation needs no closure, since it never leaves its function.",
  pseudocode: `
    for each function f, from the outside in
      find its free variables
      if there are none, f is closed already   @closed
      else if f is only called, and has few
        make them parameters of f              @lift
      else copy them into an environment       @capture
    f as a value  →  ⟨f, its environment⟩      @closure
    f k x  →  f k (what f needs) x             @known-call
    g k x  →  g.code k g.env x                 @unknown-call`,
  words: {
    closed: ({ plan }) =>
      `Nothing is captured for ${listOf(plan.names)}: all that is used from outside, if anything, is numbers and code, which are the same everywhere.`,
    lift: ({ plan }) =>
      `Every call of ${listOf(plan.names)} is in sight, so each can pass ${listOf(plan.captured)} along with its arguments. Nothing is allocated: this is lambda lifting.`,
    capture: ({ plan }) =>
      plan.escapes
        ? `As a value, ${listOf(plan.names)} may be called where ${listOf(plan.captured)} cannot be seen. So a copy goes into ${whereKept(plan)}, on the heap, for the code to unpack.`
        : `More than ${MAX_LIFTED} variables are free in ${listOf(plan.names)}, too many to pass at every call. They are copied once, into ${whereKept(plan)}.`,
    closure: ({ name, closure }) =>
      `${name.name} is used as a value here, so it becomes the closure ${showAtom(closure)}: its code, paired with its environment.`,
    "known-call": ({ callee, extra }) =>
      `${callee.name} is known here, so the call goes straight to its code${extra.length > 0 ? `, and also passes ${listOf(extra.map(showAtom))}` : ""}.`,
    "unknown-call": ({ callee }) =>
      `Only the run will tell which function ${showAtom(callee)} is. The call takes the code out of the closure, and passes it the closure's environment.`,
  },
  tally: { lift: "lifted", capture: "environments", "known-call": "known calls", "unknown-call": "indirect calls" },
  state: (plans, event) => [
    {
      title: "functions",
      columns: ["function", "captures", "in"],
      rows: Array.from(plans.values(), (plan) => [
        namesOf(plan.names).join(", "),
        namesOf(plan.captured).join(", "),
        whereKept(plan),
      ]),
      current: "plan" in event ? plans.size - 1 : undefined,
    },
  ],
};
