// Why a graph colourer does not do what a student expects.
import { briggsGuide } from "../../compiler/back/regalloc/colouring/briggs.explain.ts";
import { showColour, showColourNode, whyApart } from "../../compiler/back/regalloc/colouring/colouring.explain.ts";
import type { ColourNode, InterferenceGraph } from "../../compiler/back/regalloc/colouring/graph.ts";
import { failsBriggs, failsGeorge, ircGuide } from "../../compiler/back/regalloc/colouring/irc.explain.ts";
import type { Coalescer } from "../../compiler/back/regalloc/colouring/irc.ts";
import { NEVER } from "../../compiler/back/regalloc/intervals/ranges.ts";
import { showCost } from "../../compiler/back/regalloc/phrases.ts";
import { counted, listOf } from "../../compiler/core/words.ts";
import { type Guess, objectionsOf } from "./objection.ts";

function nodeNamed({ nodes }: InterferenceGraph, name: string): ColourNode | undefined {
  return nodes.find((node) => node.name === name);
}

function whyGone({ stack }: InterferenceGraph, node: ColourNode): string | null {
  if (node.mergedInto) return `${node.name} has been merged into ${node.alias.name}, so it is no node of its own.`;
  return stack.includes(node) ? `${node.name} is on the stack already, and out of the graph.` : null;
}

/** The option that the student has chosen is a step of one of these kinds. */
function expects({ about, given }: Guess, ...kinds: string[]): boolean {
  const chosen = given.split("[")[0].split("|");
  return about === "next" && chosen.some((kind) => kinds.includes(kind));
}

function whyNotDegree(state: Coalescer, node: ColourNode, given: number): string {
  const gone = state.graph.stack.filter((other) => other !== node);
  const [lost, strangers] = [true, false].map((is) => gone.filter((other) => node.neighbours.has(other) === is));
  const left = state.adjacent(node);
  if (given > left.length) {
    if (lost.length > 0)
      return `${lost[0].name} was a neighbour of ${node.name}, but by then it is on the stack, and no longer counts.`;
    return `${node.name} never had ${counted(given, "neighbour")}.`;
  }
  if (strangers.length > 0)
    return `${strangers[0].name} goes on the stack, but is no neighbour of ${node.name}. Only a neighbour that goes lowers its degree.`;
  return `There are more than ${given}: count all that are still in the graph, such as ${left.at(0)?.name ?? "none"}.`;
}

function whyNotCandidate(state: Coalescer, chosen: ColourNode, node: ColourNode): string | null {
  const { cost, degree } = node;
  if (cost === NEVER) return `${node.name} lives so briefly that spilling it would free no register.`;
  if (cost / degree <= chosen.cost / chosen.degree || !state.toSpill.has(node)) return null;
  return `${node.name} costs ${showCost(cost)} and has ${degree} neighbours: ${showCost(cost / degree)} for each. Another node costs less for each.`;
}

export const COLOURING_OBJECTIONS = objectionsOf([ircGuide, briggsGuide], {
  simplify({ node }, state, { about, given }) {
    const { graph, k, toFreeze } = state;
    if (about === "degree") return whyNotDegree(state, node, Number(given));
    const other = about === "node" ? nodeNamed(graph, given) : undefined;
    if (!other) return null;
    const gone = whyGone(graph, other);
    if (gone) return gone;
    // The step has lowered it already.
    const degree = other.degree + Number(other.neighbours.has(node));
    if (degree >= k) return `${given} has ${degree} neighbours left, and they could take all ${k} colours.`;
    return toFreeze.has(other)
      ? `${given} has few neighbours, but it waits, since one of its moves may yet be coalesced.`
      : `${given} has fewer than ${k} neighbours, so it could go too. The allocator takes another such node first.`;
  },
  constrained: ({ ends: [a, b] }, _, guess) =>
    expects(guess, "coalesce", "postpone")
      ? `${a.name} and ${b.name} cannot become one node: ${whyApart(a, b)}.`
      : null,
  coalesce({ kept, gone }, state, guess) {
    const { k } = state;
    if (expects(guess, "constrained"))
      return `${kept.name} and ${gone.name} do not interfere, so they may share a colour.`;
    if (!expects(guess, "postpone", "freeze")) return null;
    const left = state.adjacent(kept);
    const high = left.filter(({ degree, isPrecoloured }) => isPrecoloured || degree >= k);
    if (kept.isPrecoloured || high.length >= k)
      return `Each neighbour of ${gone.name} has a low degree, or interferes with ${kept.name} already, so the merge adds no risk.`;
    const whose = `When their move has its turn, ${kept.name} and ${gone.name} together have ${counted(left.length, "neighbour")} left in the graph`;
    return `${whose}, and ${high.length || "none"} of degree ${k} or more. It takes ${k} such to make a merge risky.`;
  },
  postpone: ({ ends: [kept, gone] }, state, guess) =>
    expects(guess, "coalesce") ? (kept.isPrecoloured ? failsGeorge : failsBriggs)(state, kept, gone) : null,
  candidate({ node }, state, { about, given }) {
    const { graph, toSpill } = state;
    if (about === "node") {
      const other = nodeNamed(graph, given);
      return other ? (whyGone(graph, other) ?? whyNotCandidate(state, node, other)) : null;
    }
    if (!["node.cost", "words"].includes(about) || !/^\d+$/.test(given) || showCost(node.cost) === given) return null;
    const other = [...toSpill].find(({ cost }) => showCost(cost) === given);
    if (other) return whyNotCandidate(state, node, other);
    return `No node that is left costs ${given}. Outside loops, a value's definition counts 1, and so does each use.`;
  },
  assign({ node }, { graph }, guess) {
    const { about, given } = guess;
    const name = showColourNode(node);
    if (expects(guess, "spill"))
      return `The neighbours of ${name} have taken only ${graph.colours.length - graph.freeColours(node).length} of the ${graph.colours.length} colours.`;
    if (about !== "node.colour") return null;
    const colour = graph.colours.find((each) => graph.colourNames[each] === given);
    if (colour === undefined) return `${given} is not among the ${graph.colours.length} colours that there are here.`;
    const holder = [...node.neighbours].find((other) => other.colour === colour);
    if (!holder)
      return `No neighbour of ${name} has ${given}, so it would do. The allocator prefers another free colour.`;
    return holder.value
      ? `${holder.name} has ${given}, and is a neighbour of ${name}.`
      : `An instruction needs or overwrites ${given} while ${name} is live.`;
  },
  spill({ node }, { graph }, guess) {
    if (!expects(guess, "assign")) return null;
    const holders = graph.colours.flatMap(
      (colour) => [...node.neighbours].find((each) => each.colour === colour) ?? [],
    );
    const taken = holders.map((each) => `${each.value ? each.name : "an instruction"} has ${showColour(graph, each)}`);
    return `Look at the neighbours of ${showColourNode(node)}: ${listOf(taken)}.`;
  },
});
