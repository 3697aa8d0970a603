import type { Guide } from "../../../core/step.ts";
import { excerptOf } from "../syntax/print-source.ts";
import type { CpsEvent, Pending } from "./cps.ts";
import { showContinuation } from "./print-term.ts";

const MAX_SHOWN = 12;

function quoted({ expr }: CpsEvent): string {
  return `⟦${excerptOf(expr)}⟧`;
}

export const cpsGuide: Guide<CpsEvent, Pending> = {
  title: "CPS conversion",
  departures:
    "The source also has if, let and let rec, and an if names its continuation instead of copying it. A named function takes all its arguments in one call, which saves a closure or a tuple at each call.",
  pseudocode: `
    ⟦x⟧k = k x      ⟦n⟧k = k n                    @atom
    ⟦λx. e⟧k = k (λk' x. ⟦e⟧k')                   @lambda
    ⟦e0 e1⟧k = ⟦e0⟧(λf. ⟦e1⟧(λv. f k v))          @apply
    ⟦(e1, …)⟧k = ⟦e1⟧(λx1. … let t = (x1, …) in k t) @tuple
    ⟦#n e⟧k = ⟦e⟧(λt. let y = #n t in k y)        @project
    ⟦e1 + e2⟧k = ⟦e1⟧(λx1. ⟦e2⟧(λx2.              @arithmetic
                   let z = x1 + x2 in k z))
    ⟦if e then a else b⟧k = let j = k in          @if
                   ⟦e⟧(λc. if c then ⟦a⟧j else ⟦b⟧j)
    ⟦let x = a in b⟧k = ⟦a⟧(λx. ⟦b⟧k)             @let
    ⟦let rec f x = a in b⟧k =                     @letrec
                   let rec f = λk' x. ⟦a⟧k' in ⟦b⟧k
    if f is named and has several parameters
      ⟦f a b⟧k = ⟦a⟧(λx1. ⟦b⟧(λx2. f k x1 x2))    @uncurry
      ⟦f⟧k = ⟦λx. λy. f x y⟧k                     @curry
      ⟦#n p⟧k = k pn, if p comes field by field   @field`,
  words: {
    atom: (event) => `${quoted(event)} is a value already, so it is passed straight to ${showContinuation(event.k)}.`,
    lambda: (event) =>
      `${quoted(event)}: a function is a value. It gains a parameter, the continuation to which it will pass its result instead of returning.`,
    apply: (event) =>
      `${quoted(event)}: evaluate the function, then the argument, then call. The callee is told where to go on: with ${showContinuation(event.k)}.`,
    tuple: (event) =>
      `${quoted(event)}: evaluate the fields from left to right, each into a name, and then build the tuple.`,
    project: (event) =>
      `${quoted(event)}: evaluate the tuple, name its field, and pass that to ${showContinuation(event.k)}.`,
    arithmetic: (event) =>
      `${quoted(event)}: each operand gets a continuation that names its value, so the order of evaluation is now written down.`,
    if: (event) =>
      event.command.kind === "join"
        ? `${quoted(event)}: both branches go on in the same way, so that continuation is named ${event.command.target.name} rather than copied. It will be a block with a φ.`
        : `${quoted(event)}: evaluate the condition. Each branch passes its own value to ${showContinuation(event.k)}.`,
    let: (event) => `${quoted(event)}: the body of a let is the continuation of its definition.`,
    letrec: (event) => `${quoted(event)}: the functions keep their names, and each gains a continuation parameter.`,
    uncurry: (event) =>
      `${quoted(event)}: the function is known and gets all that it needs, so one call passes it all, with no closure or tuple in between.`,
    curry: (event) =>
      `${quoted(event)} takes several arguments at once, but is not given them all here. It is wrapped in functions that collect them one by one.`,
    field: (event) => `${quoted(event)}: every caller passes this tuple field by field, so the field is a parameter.`,
  },
  tally: { lambda: "functions", apply: "applications", uncurry: "calls uncurried" },
  state: (work) => [
    {
      title: "still to translate",
      columns: ["expression", "continuation"],
      rows: work
        .slice(-MAX_SHOWN)
        .reverse()
        .flatMap(({ command }) =>
          command.kind === "pending" ? [[excerptOf(command.expr), showContinuation(command.k)]] : [],
        ),
    },
  ],
};
