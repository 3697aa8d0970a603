// Questions about sets of states: an ε-closure, a move of the subset construction, and the states that minimizing merges.
import { UserError } from "../../../compiler/core/errors.ts";
import { listOf, namesOf, setOf } from "../../../compiler/core/words.ts";
import { showCharacters } from "../../../compiler/languages/regex/characters.ts";
import { type Dfa, showMembers } from "../../../compiler/languages/regex/dfa.ts";
import { showText } from "../../../compiler/languages/regex/match.explain.ts";
import { epsilonClosure } from "../../../compiler/languages/regex/subsets.ts";
import type { NfaState } from "../../../compiler/languages/regex/thompson.ts";
import type { CompilerQueries } from "../../driver.ts";
import { findPath, showPath } from "../paths.ts";
import { memberOf, type Question, setQuestion, type Universe } from "../question.ts";
import { namesIn } from "../reading.ts";
import { type Automata, automataOf, edgeLines, movesTable, shortestText } from "./automata.ts";

type Nfa = readonly NfaState[];

interface EpsilonNode {
  readonly id: number;
  readonly label: string;
  readonly preds: EpsilonNode[];
  readonly succs: EpsilonNode[];
}

/** The NFA with only its ε-edges. */
function epsilonGraph(nfa: Nfa): EpsilonNode[] {
  const nodes = nfa.map((_, id): EpsilonNode => ({ id, label: String(id), preds: [], succs: [] }));
  for (const from of nodes) {
    for (const { to } of nfa[from.id].edges.filter(({ set }) => !set)) {
      from.succs.push(nodes[to]);
      nodes[to].preds.push(from);
    }
  }
  return nodes;
}

function epsilonPath(nodes: readonly EpsilonNode[], seeds: readonly number[], goal: number): EpsilonNode[] | null {
  return findPath(
    seeds.map((seed) => nodes[seed]),
    ({ id }) => id === goal,
    () => true,
  );
}

/** The nearest first, so that the first state that an answer lacks is one step from those that it has. */
function nearestFirst(nodes: readonly EpsilonNode[], seeds: readonly number[], states: readonly number[]): string[] {
  const distances = new Map(states.map((state) => [String(state), epsilonPath(nodes, seeds, state)?.length ?? 0]));
  return [...distances].sort(([, a], [, b]) => a - b).map(([name]) => name);
}

function inOrder(states: readonly number[]): string {
  return states.length > 0 ? setOf(states.map(String)) : "none";
}

/** The edge that reads a character on its way into a state. If there is one, no other edge enters that state. */
export function readingEdge(nfa: Nfa, state: number): { readonly from: number; readonly label: string } | null {
  for (const [from, { edges }] of nfa.entries())
    for (const { set, to } of edges) if (set && to === state) return { from, label: showCharacters(set) };
  return null;
}

function nfaStatesOf(nfa: Nfa): Universe {
  return {
    noun: "state",
    names: nfa.map((_, state) => String(state)),
    whyUnknown: (word) =>
      `There is no state "${word}" in the NFA. Its states are the numbers from 0 to ${nfa.length - 1}.`,
  };
}

function dfaStateNamed(dfa: Dfa, name: string): number {
  const names = namesOf(dfa);
  return names.indexOf(memberOf({ noun: "state of the DFA", names }, name));
}

/** For a state that no character's edge enters. */
function whyUnreached({ label, preds }: EpsilonNode): string {
  if (preds.length === 0) return `No edge leads into ${label}.`;
  return `ε-edges enter ${label} only from ${listOf(preds)}, which ${preds.length > 1 ? "are" : "is"} not reached.`;
}

export async function closureOfStates(compiler: CompilerQueries, names: readonly string[]): Promise<Question> {
  const { nfa } = await automataOf(compiler);
  const [universe, nodes] = [nfaStatesOf(nfa), epsilonGraph(nfa)];
  const seeds = names.map((name) => Number(memberOf(universe, name)));
  const right = epsilonClosure(nfa, seeds);
  const ordered = nearestFirst(nodes, seeds, right);

  function reason(name: string): string {
    const path = epsilonPath(nodes, seeds, Number(name));
    if (path)
      return path.length > 1
        ? `ε-edges lead to ${name}: ${showPath(path)}.`
        : `It starts in ${name}, and may stay there.`;
    const edge = readingEdge(nfa, Number(name));
    if (edge) return `The only edge into ${name}, from ${edge.from}, reads ${edge.label}. An ε-closure reads nothing.`;
    return whyUnreached(nodes[Number(name)]);
  }
  function pointer(name: string): string {
    const before = epsilonPath(nodes, seeds, Number(name))?.at(-2);
    return before ? `Follow every ε-edge out of ${before.label}.` : "Taking no edge at all counts too.";
  }
  const question = setQuestion(universe, ordered, {
    prompt: `What is the ε-closure of ${seeds.length > 1 ? setOf(names) : `state ${names[0]}`}?`,
    hints: ["Write down where you start. Then follow each ε-edge out of each state on your list, until none is new."],
    why: `${reason(ordered[ordered.length - 1])} From ${showMembers(right)}, no ε-edge leads anywhere new.`,
    reason,
    pointer,
  });
  return { ...question, solution: inOrder(right), figure: { title: "NFA", lines: edgeLines(nfa) } };
}

export async function subsetMove(compiler: CompilerQueries, [name, character]: readonly string[]): Promise<Question> {
  const { patterns, nfa, dfa } = await automataOf(compiler);
  if ([...character].length !== 1) throw new UserError(`a move is on one character, and not on ${character}`);
  const [{ members, moves }, nodes] = [dfa[dfaStateNamed(dfa, name)], epsilonGraph(nfa)];
  const target = dfa.at(moves.get(patterns.alphabet.classOf(character.codePointAt(0) ?? 0)) ?? dfa.length);
  const [on, right] = [showText(character), target?.members ?? []];
  const moved = right.filter((state) => readingEdge(nfa, state));

  function reason(text: string): string {
    const state = Number(text);
    const path = epsilonPath(nodes, moved, state);
    if (path) {
      const onward = path.length > 1 ? `, and ε-edges go on: ${showPath(path)}` : "";
      return `On ${on}, ${readingEdge(nfa, path[0].id)?.from} goes to ${path[0].label}${onward}.`;
    }
    const edge = readingEdge(nfa, state);
    const stale = members.includes(state)
      ? `${state} is in ${name}, but the NFA cannot stay put while it reads ${on}. `
      : "";
    if (!edge) return stale + whyUnreached(nodes[state]);
    if (members.includes(edge.from)) return `${stale}The only edge into ${state} reads ${edge.label}, and not ${on}.`;
    return `${stale}The only edge into ${state} comes from ${edge.from}, which is not in ${name}.`;
  }
  function pointer(text: string): string {
    const before = epsilonPath(nodes, moved, Number(text))?.at(-2);
    if (before) return `After reading ${on}, take the ε-closure: follow every ε-edge out of ${before.label}.`;
    return `Go through the states of ${name}: where does each edge on ${on} lead?`;
  }
  const question = setQuestion(nfaStatesOf(nfa), nearestFirst(nodes, moved, right), {
    prompt: `Which states of the NFA make up the state that ${name} goes to on ${on}?`,
    hints: [`First follow the edges on ${on} out of the states of ${name}. Then add the ε-closure of where they lead.`],
    why: target
      ? `On ${on}, the states of ${name} move to ${showMembers(moved)}, whose ε-closure is ${showMembers(right)}. That is state ${target.name}.`
      : `No state of ${name} has an edge on ${on}, so the DFA has no such move.`,
    reason,
    pointer,
  });
  return {
    ...question,
    solution: inOrder(right),
    figure: { title: "NFA", lines: [...edgeLines(nfa), "", `${name} = ${setOf(members.map(String))}`] },
  };
}

/** A shortest text that tells two states of the DFA apart, in words. Null if none does. */
function difference({ patterns, dfa }: Automata, pair: readonly [number, number]): string | null {
  const tokenAt = (state: number): string | undefined => patterns.list[dfa[state]?.accepts[0]]?.name;
  const found = shortestText(patterns, dfa, pair, ([a, b]) => tokenAt(a) !== tokenAt(b));
  if (!found) return null;
  const outcomeOf = (state: number): string =>
    tokenAt(state) === undefined ? "does not accept" : `accepts ${tokenAt(state)}`.trim();
  if (found.text === "")
    return `${listOf(pair.map((state) => `${dfa[state].name} ${outcomeOf(state)}`))}, so they differ already.`;
  const [first, second] = found.states.map((end, k) =>
    end < 0
      ? `${dfa[pair[k]].name} gets stuck`
      : `${dfa[pair[k]].name} gets to ${dfa[end].name}, which ${outcomeOf(end)}`,
  );
  return `The text ${showText(found.text)} tells them apart: ${first}, but ${second}.`;
}

export async function equivalent(compiler: CompilerQueries, [name]: readonly string[]): Promise<Question> {
  const automata = await automataOf(compiler);
  const { patterns, dfa, minimal } = automata;
  const state = dfaStateNamed(dfa, name);
  const group = minimal.find(({ members }) => members.includes(state))?.members;
  if (!group) throw new UserError(`no text leads from ${name} to an accepting state, so it is dropped and not merged`);
  const right = group.filter((other) => other !== state).map((other) => dfa[other].name);
  const alike = (others: readonly string[]): string =>
    `${listOf([name, ...others])} accept alike, and each character takes them to states that are the same or merge too.`;
  const universe: Universe = {
    noun: "state",
    names: namesOf(dfa).filter((other) => other !== name),
    // To name the state itself is no mistake.
    read: (answer) =>
      namesIn(answer)
        .map((word) => word.toUpperCase())
        .filter((word) => word !== name),
  };
  const question = setQuestion(universe, right, {
    prompt: `Which other states merge with ${name} when this DFA is minimized?`,
    hints: [
      "Keep only the states that accept as it does. Then drop each that some character takes to a different group.",
    ],
    why: right.length > 0 ? alike(right) : `For each other state, some text tells it from ${name}.`,
    reason: (other) => difference(automata, [state, dfaStateNamed(dfa, other)]) ?? alike([other]),
    pointer: () => `Look for a state whose moves lead to the same states as those of ${name}, or to ones that merge.`,
  });
  const { columns, rows } = movesTable(dfa, patterns);
  const lines = [columns, ...rows].map((row) =>
    row
      .map((cell, k) => cell.padEnd(columns[k].length + 2))
      .join("")
      .trimEnd(),
  );
  return { ...question, figure: { title: "DFA", lines } };
}
