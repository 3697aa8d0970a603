import type { Guide } from "../../../core/step.ts";
import { showAtom, showContinuation } from "./print-term.ts";
import type { ReduceEvent, Substitution } from "./reduce.ts";

const MAX_SHOWN = 12;

export const reduceGuide: Guide<ReduceEvent, Substitution> = {
  title: "Administrative reductions",
  departures:
    "A number is bound by a let, as in the paper's example, and not propagated. The administrative lambdas that are left stay continuations, where the paper turns them into real functions.",
  pseudocode: `
    (λx. c) y  →  c{y/x}                       @beta
      if only x is the user's, y takes its name @beta-name
    (λx. c) v  →  let x = v in c               @beta-let
    k (λk' x. c)  →  let f = λk' x. c in k f   @name-function
    λx. k x  →  k                              @eta
      if k is the function's own: a tail call  @tail-call
    any other administrative λ stays           @keep`,
  words: {
    beta: ({ param, value }) =>
      `β: the continuation that takes ${param.name} is applied right away to ${showAtom(value)}, so its body runs here with ${showAtom(value)} for ${param.name}. This is copy propagation.`,
    "beta-name": ({ param, temporary }) =>
      `β: ${temporary.name} is passed straight to the continuation that takes ${param.name}, so the two are one variable. It keeps your name, ${param.name}.`,
    "beta-let": ({ param, value }) =>
      `β: the continuation that takes ${param.name} is applied right away to ${value.kind === "lambda" ? "a function" : showAtom(value)}, which is just what a let says.`,
    "name-function": ({ name }) =>
      `This function is passed on without a name. It is called ${name.name}, for its code will need a label.`,
    eta: ({ param, k }) =>
      `η: the continuation that takes ${param.name} only hands it to ${showContinuation(k)}, so ${showContinuation(k)} takes its place.`,
    "tail-call": ({ command, param, k }) =>
      `η: all that is left to do after ${showAtom(command.callee)} is to hand ${param.name} to ${showContinuation(k)}. So ${showAtom(command.callee)} gets ${showContinuation(k)} itself and never comes back here: a tail call, which needs no stack.`,
    keep: ({ command, param }) =>
      command.kind === "join"
        ? `${command.target.name} stays: two branches pass it their ${param.name}, and it has work to do. It is only ever jumped to, so it will be a block.`
        : `Not a tail call: there is work left once ${showAtom(command.callee)} has found ${param.name}. That continuation stays, and will be the return address and the frame.`,
  },
  tally: {
    beta: "β-reductions",
    "beta-name": "β-reductions",
    "beta-let": "β-reductions",
    eta: "η-reductions",
    "tail-call": "tail calls",
    keep: "continuations kept",
  },
  state: ({ atoms }) => [
    {
      title: "latest substitutions",
      items: [...atoms].slice(-MAX_SHOWN).map(([param, value]) => `${showAtom(value)}/${param.name}`),
    },
  ],
};
