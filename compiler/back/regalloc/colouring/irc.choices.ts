// What a student may choose in `irc.ts` and `briggs.ts`: the next node to simplify, and the one to risk spilling.
import type { Alternatives, Choosable, IllegalOption, LegalOption } from "../../../core/chooser.ts";
import { counted, listOf, namesOf } from "../../../core/words.ts";
import { NEVER } from "../intervals/ranges.ts";
import { showColourNode } from "./colouring.explain.ts";
import type { ColourNode } from "./graph.ts";
import type { NodeChoice } from "./irc.ts";

export function nodeAlternatives({ state, kind }: NodeChoice): Alternatives<ColourNode> {
  const { graph, k } = state;
  const isLegal = (node: ColourNode): boolean =>
    kind === "simplify" ? state.toSimplify.has(node) : state.toSpill.has(node) && node.cost !== NEVER;
  const legal = graph.nodes.filter(isLegal).map((node) => {
    const { cost, degree } = node;
    const weights: LegalOption["weights"] =
      kind === "simplify" ? { degree } : { cost, degree, "cost ÷ degree": cost / degree };
    return { ...namesFor(node), weights, item: node };
  });
  function illegal(): IllegalOption[] {
    const others = [...graph.shownPrecoloured, ...graph.nodes].filter((node) => !isLegal(node.alias));
    return others.map((node) => ({ name: node.name, aliases: [], reason: whyIllegal({ state, kind }, node) }));
  }
  const wording =
    kind === "simplify"
      ? {
          question: "Which node is simplified next?",
          rule: `Any node will do that has fewer than ${counted(k, "neighbour")} left, and no move that may yet be coalesced.`,
        }
      : {
          question: `Every node has ${k} or more neighbours. Which is put at risk of a spill?`,
          rule: "The compiler takes the least cost ÷ degree.",
        };
  return { kind, ...wording, legal, illegal };
}

function namesFor(node: ColourNode): Choosable {
  return { name: showColourNode(node), aliases: node.members.length > 1 ? namesOf(node.members) : [] };
}

function whyIllegal({ state, kind }: NodeChoice, asked: ColourNode): string {
  const node = asked.alias;
  const name = showColourNode(node);
  if (asked.isPrecoloured) return `${asked.name} is precoloured: it has its colour, and never leaves the graph.`;
  if (node.isPrecoloured) return `${asked.name} was merged into ${node.name}, and has that colour already.`;
  if (state.toFreeze.has(node)) {
    const waiting = node.moves.filter((move) => state.toCoalesce.has(move) || state.postponed.has(move));
    const partners = new Set(waiting.flatMap(({ ends }) => ends.map((end) => end.alias)));
    partners.delete(node);
    return `${name} has a move${partners.size > 0 ? ` with ${listOf([...partners].map(showColourNode))}` : ""} that is not settled. It stays in the graph until that is coalesced or given up.`;
  }
  if (!state.toSpill.has(node)) return `${name} is on the stack already.`;
  if (kind === "candidate") return `${name} lives so briefly that spilling it would free no register.`;
  const neighbours = listOf(state.adjacent(node).map(showColourNode));
  return `${name} still has ${counted(node.degree, "neighbour")}: ${neighbours}. Only with fewer than ${state.k} is a colour sure to be left for it.`;
}
