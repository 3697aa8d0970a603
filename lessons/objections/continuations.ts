// Why the passes of the λ-calculus do not treat a continuation as a student expects.
import { cpsGuide } from "../../compiler/languages/lam/cps/cps.explain.ts";
import type { CpsEvent } from "../../compiler/languages/lam/cps/cps.ts";
import { showAtom, showContinuation } from "../../compiler/languages/lam/cps/print-term.ts";
import { reduceGuide } from "../../compiler/languages/lam/cps/reduce.explain.ts";
import type { CpsCommandOf } from "../../compiler/languages/lam/cps/term.ts";
import { excerptOf } from "../../compiler/languages/lam/syntax/print-source.ts";
import { irgenGuide } from "../../compiler/languages/lam/translate/irgen.explain.ts";
import { type Guess, objectionsOf } from "./objection.ts";

function otherContinuation({ expr, k }: CpsEvent, _: unknown, { about, given }: Guess): string | null {
  if (!["k", "words"].includes(about) || given === showContinuation(k)) return null;
  const subject = excerptOf(expr);
  if (k.kind === "halt")
    return `The value of ${subject} is that of the whole program. Nothing is left but to print it, and ${given} does not do that.`;
  if (given !== "halt") return null;
  return `halt would print the value of ${subject} and stop, but something else is still waiting for that value.`;
}

/** Picks the reply to the option of a `next` question. */
function replyTo({ about, given }: Guess, replies: Readonly<Record<string, string>>): string | null {
  return about === "next" && Object.hasOwn(replies, given) ? replies[given] : null;
}

function workLeft({ callee, k }: CpsCommandOf<"call">): string {
  return `That would never come back, but the result of ${showAtom(callee)} is still needed here, by the continuation ${showContinuation(k)}.`;
}

function nothingLeft({ callee, k }: CpsCommandOf<"call">): string {
  return `That would come back here, with nothing to do: ${showAtom(callee)} is given ${showContinuation(k)}, this function's own continuation.`;
}

function noWayBack(k: string): string {
  return `A call comes back to its caller. But ${k} is all the rest of the work: there is nothing to come back to.`;
}

const CPS = objectionsOf([cpsGuide], { atom: otherContinuation, apply: otherContinuation });

const REDUCE = objectionsOf([reduceGuide], {
  keep({ param }, _, guess) {
    const reply = `The continuation that takes ${param.name} does more than hand it on, so no other can take its place.`;
    return replyTo(guess, { eta: reply, "tail-call": reply });
  },
  "tail-call": ({ param, k }, _, guess) =>
    replyTo(guess, {
      keep: `The continuation that takes ${param.name} has no work of its own: it only hands that to ${showContinuation(k)}.`,
    }),
});

const IRGEN = objectionsOf([irgenGuide], {
  join: ({ k }, _, guess) =>
    replyTo(guess, {
      call: noWayBack(k.name),
      return: `Only the function's own continuation leaves it. ${k.name} is another one, whose work is still to be done inside the function.`,
    }),
  return: ({ k }, _, guess) =>
    replyTo(guess, {
      call: noWayBack(k.name),
      join: `${k.name} is not code of this function, so it can be no block here: the caller passed it in.`,
    }),
  call: ({ command }, _, guess) => replyTo(guess, { loop: workLeft(command), "tail-call": workLeft(command) }),
  loop: ({ command }, _, guess) => replyTo(guess, { call: nothingLeft(command) }),
  "tail-call": ({ command }, _, guess) =>
    replyTo(guess, {
      call: nothingLeft(command),
      loop: `Only a function that calls itself by name can jump back to its own top, and this calls ${showAtom(command.callee)}.`,
    }),
});

export const CONTINUATION_OBJECTIONS = [CPS, REDUCE, IRGEN];
