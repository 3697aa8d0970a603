import type { Guide } from "../../../core/step.ts";
import { counted, listOf } from "../../../core/words.ts";
import { firstFew, showCost } from "../phrases.ts";
import { roundWords, showColourNode, whyApart } from "./colouring.explain.ts";
import type { ColourNode, MoveEdge } from "./graph.ts";
import type { Coalescer, IrcEvent } from "./irc.ts";

function showMove({ ends }: MoveEdge): string {
  return ends.map((end) => end.alias.name).join("↔");
}

export function failsBriggs(state: Coalescer, a: ColourNode, b: ColourNode): string {
  const significant = [...state.againstBriggs(a, b, Number.POSITIVE_INFINITY)].map(showColourNode);
  return `Briggs's test fails: merged, they would have ${counted(significant.length, "neighbour")} of degree ≥ ${state.k} (${listOf(significant)}), and may have ${state.k - 1}.`;
}

export function failsGeorge(state: Coalescer, kept: ColourNode, gone: ColourNode): string {
  const others = state.againstGeorge(kept, gone).map(showColourNode);
  return `George's test fails: ${kept.name} lacks ${gone.name}'s ${others.length === 1 ? "neighbour" : "neighbours"} ${listOf(others)}, of degree ≥ ${state.k}.`;
}

export const ircGuide: Guide<IrcEvent, Coalescer> = {
  title: "Iterated register coalescing",
  departures:
    "George's test is tried first, on any two nodes, where the book keeps it for registers. A node prefers the colour at the other end of a move.",
  pseudocode: `
    build the interference graph               @build
    until it is empty, do the first that applies:
      push a node of degree < K with no moves  @simplify
      take a move between x and y
        if they interfere, give it up        @constrained
        if Briggs or George allows, merge them @coalesce
        else keep it for later                 @postpone
      give up the moves of a low-degree node   @freeze
      pick the least cost ÷ degree to push    @candidate
    pop each node
      give it a colour that no neighbour has   @assign
      or, if there is none, spill it           @spill
    if any was spilled, start again            @rewrite`,
  words: {
    ...roundWords,
    simplify: ({ node, degree }, { k }) =>
      degree < k
        ? `${showColourNode(node)} has ${counted(degree, "neighbour")} left, fewer than the ${k} registers, so a colour is sure to remain for it: it goes on the stack.`
        : `${showColourNode(node)} goes on the stack with ${degree} neighbours, in the hope that some of them will share a colour.`,
    coalesce: ({ kept, gone, test }, { k }) =>
      test === "Briggs"
        ? `${gone.name} is merged into ${kept.name}, so their move vanishes. It is safe by Briggs's test: together they have fewer than ${k} neighbours of degree ${k} or more.`
        : `${gone.name} is merged into ${kept.name}, so their move vanishes. It is safe by George's test: each neighbour of ${gone.name} has a low degree or conflicts with ${kept.name} already.`,
    constrained: ({ ends: [a, b] }) =>
      `The move between ${showColourNode(a)} and ${showColourNode(b)} has to stay: ${whyApart(a, b)}.`,
    postpone({ ends: [kept, gone] }, state) {
      const [example] = state.againstGeorge(kept, gone);
      const why = kept.isPrecoloured
        ? failsGeorge(state, kept, gone)
        : `${failsBriggs(state, kept, gone)} George's test fails too, as ${example.name} is not ${kept.name}'s neighbour.`;
      return `${showColourNode(kept)} and ${showColourNode(gone)} must wait. ${why}`;
    },
    freeze: ({ node }) =>
      `Nothing can be simplified or safely merged, so ${showColourNode(node)} is frozen: it gives up its moves, and can then be simplified.`,
    candidate: ({ node, overruled }, { k }) =>
      overruled
        ? `${showColourNode(node)} is the one to risk spilling, at a cost of ${showCost(node.cost)} for ${counted(node.degree, "neighbour")}.`
        : `Every node has ${k} or more neighbours. ${showColourNode(node)} costs the least for each (${showCost(node.cost)} ÷ ${node.degree}), so it is the one to risk spilling.`,
    spill: ({ node }, { k }) =>
      `The neighbours of ${showColourNode(node)} have taken all ${k} colours, so ${node.isTiny ? "the cheapest of them must be" : "it is"} spilled.`,
  },
  tally: { coalesce: "moves coalesced", freeze: "nodes frozen", spill: "spills", build: "rounds" },
  state: ({ toSimplify, toFreeze, toSpill, toCoalesce, postponed, graph }, { kind }) => [
    { title: "stack, top first", items: firstFew(graph.stack.toReversed(), showColourNode) },
    { title: "simplify", items: firstFew(toSimplify, showColourNode) },
    { title: "moves", items: firstFew(toCoalesce, showMove) },
    { title: "waiting moves", items: firstFew(postponed, showMove), isIdle: postponed.size === 0 },
    { title: "freeze", items: firstFew(toFreeze, showColourNode), isIdle: kind !== "freeze" },
    { title: "high degree", items: firstFew(toSpill, (node) => `${showColourNode(node)} (${node.degree})`) },
  ],
};
