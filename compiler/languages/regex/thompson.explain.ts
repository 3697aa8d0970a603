import { quotedSpan } from "../../core/source.ts";
import type { Guide } from "../../core/step.ts";
import type { Constructing, ThompsonEvent } from "./thompson.ts";

/** Words on a part of the expression, given its text and its first and last state. */
function about(
  words: (part: string, first: number, last: number) => string,
): (event: ThompsonEvent, working: Constructing) => string {
  return ({ extent, states }, { patterns }) => words(quotedSpan(patterns.places.source, extent), ...states);
}

export const thompsonGuide: Guide<ThompsonEvent, Constructing> = {
  title: "Thompson's construction",
  departures:
    "A choice of several alternatives shares one first and one last state. r+, r? and counts are built directly, and not rewritten.",
  pseudocode: `
    N(r) runs from a first state to a last:
      a: one edge, on a                       @character
      ε: one ε-edge                           @epsilon
      r s: N(r)'s last is N(s)'s first        @concatenation
      r|s: ε-edges into both, and out of both @union
      r*: ε-edges around N(r), and back       @star
      r+: an ε-edge back                      @plus
      r?: an ε-edge around                    @option
    the last state of the whole accepts       @accepting`,
  words: {
    character: about((part, first, last) =>
      part === "`∅`" || part === "`[]`"
        ? `${part} matches nothing, so no edge leads from ${first} to ${last}.`
        : `${part} matches one character, so it is one edge, from ${first} to ${last}.`,
    ),
    epsilon: about(
      (_, first, last) => `The empty string takes no character, so it is an ε-edge, from ${first} to ${last}.`,
    ),
    concatenation: about(
      (part, first, last) =>
        `In ${part} each part starts in the state where the one before it ends, so the whole runs from ${first} to ${last}.`,
    ),
    union: about(
      (part, first, last) =>
        `For ${part}, ε-edges lead from ${first} into each alternative, and from the end of each to ${last}.`,
    ),
    star: about(
      (part, first, last) =>
        `For ${part}, an ε-edge leads back to repeat the body, and one from ${first} to ${last} skips it.`,
    ),
    plus: about(
      (part, first, last) =>
        `For ${part}, an ε-edge leads back to repeat the body. None skips it, so from ${first} to ${last} it is matched at least once.`,
    ),
    option: about((part, first, last) => `For ${part}, an ε-edge from ${first} to ${last} skips the body.`),
    accepting: ({ pattern: { name }, states: [first, last] }) =>
      name
        ? `${last} accepts the token ${name}. The ε-edge from 0 to ${first} lets the scanner try it beside all the others.`
        : `The whole expression ends in ${last}, so that state accepts.`,
  },
  state: ({ patterns: { places }, open }) => [
    {
      title: "being built, innermost first",
      items: open.map((part) => quotedSpan(places.source, places.spanOf(part))).reverse(),
    },
  ],
};
