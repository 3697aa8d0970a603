// Questions about the interference graph. Any proper colouring with the fewest colours is right.
import { edgesIn, interferenceOf } from "../../../compiler/back/regalloc/colouring/interference.ts";
import { UserError } from "../../../compiler/core/errors.ts";
import { counted, listOf } from "../../../compiler/core/words.ts";
import { named } from "../../../compiler/ir/lazy-module.ts";
import { problemIn } from "../../../compiler/languages/problem.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import type { CompilerQueries } from "../../driver.ts";
import { memberOf, type Question, setQuestion } from "../question.ts";
import { nameMeantBy, namesIn } from "../reading.ts";
import { meetingOf, whyNeverTogether } from "./live-together.ts";
import { LiveValues } from "./value-sites.ts";

export type NeighboursByName = ReadonlyMap<string, readonly string[]>;

/** The search for the fewest colours is exponential, and a larger graph is too much to colour by hand. */
export const MAX_NODES_TO_COLOUR = 12;

export function neighboursIn(unit: Unit, name: string): NeighboursByName {
  const { machine } = unit;
  const fn = named(machine, name);
  const graph = machine && fn ? interferenceOf(fn, machine.target) : problemIn(unit)?.interference?.();
  if (!graph) throw new UserError("there is no interference graph yet; :goto intervals makes one");
  const { nodes, adjacency } = graph;
  const neighbours = nodes.map((): string[] => []);
  for (const [a, b] of edgesIn(adjacency)) {
    neighbours[a].push(nodes[b].name);
    neighbours[b].push(nodes[a].name);
  }
  return new Map(nodes.map((node, index) => [node.name, neighbours[index]]));
}

/** Each group is one colour. Null if `limit` colours are too few. */
function colourWith(graph: NeighboursByName, limit: number, groups: string[][], waiting: string[]): string[][] | null {
  if (waiting.length === 0) return groups;
  const [node, ...rest] = waiting;
  for (let colour = 0; colour <= groups.length && colour < limit; colour++) {
    const group = groups[colour] ?? [];
    if (group.some((other) => graph.get(node)?.includes(other))) continue;
    const found = colourWith(graph, limit, groups.toSpliced(colour, 1, [...group, node]), rest);
    if (found) return found;
  }
  return null;
}

function bestColouring(graph: NeighboursByName): string[][] {
  for (let limit = 1; ; limit++) {
    const groups = colourWith(graph, limit, [], [...graph.keys()]);
    if (groups) return groups;
  }
}

/** `a b | c`, or `a=1 b=1 c=2` with any words for the colours. */
function groupsIn(answer: string): string[][] {
  const pairs = [...answer.matchAll(/([^\s,;{}=:]+)\s*[=:]\s*(\w+)/g)];
  if (pairs.length === 0) return answer.split(/[|/;]|[})\]][\s,]*[{([]/).map(namesIn);
  const colours = new Set(pairs.map(([, , colour]) => colour.toLowerCase()));
  return Array.from(colours, (colour) =>
    pairs.filter((pair) => pair[2].toLowerCase() === colour).map((pair) => pair[1]),
  );
}

function colouringError(answer: string, graph: NeighboursByName, fewest: number): string | null {
  const universe = { noun: "value", names: [...graph.keys()] };
  const groups = groupsIn(answer)
    .filter((group) => group.length > 0)
    .map((group) => group.map((word) => nameMeantBy(word, universe)));
  const all = groups.flat();
  const unknown = all.find((name) => !graph.has(name));
  if (unknown !== undefined) return `"${unknown}" is not in this graph. Write the colours as groups: a b | c d | e`;
  const twice = all.find((name) => groups.filter((group) => group.includes(name)).length > 1);
  if (twice !== undefined) return `${twice} is there twice, but a value gets one colour.`;
  for (const group of groups) {
    for (const name of group) {
      const neighbour = group.find((other) => graph.get(name)?.includes(other));
      if (neighbour)
        return `${name} and ${neighbour} interfere: they are live at the same time, so they cannot share a colour.`;
    }
  }
  const missing = universe.names.filter((name) => !all.includes(name));
  if (missing.length > 0) return `No colour is given to ${listOf(missing)}.`;
  return groups.length > fewest
    ? `That is a proper colouring, but it takes ${groups.length} colours, and ${fewest} will do.`
    : null;
}

export function colouring({ unit, fn }: CompilerQueries, chosen: readonly string[]): Question {
  const whole = neighboursIn(unit, fn);
  const universe = { noun: "value", names: [...whole.keys()] };
  const names = chosen.length > 0 ? chosen.map((name) => memberOf(universe, name)) : universe.names;
  if (names.length === 0 || names.length > MAX_NODES_TO_COLOUR)
    throw new UserError(
      `the graph has ${counted(names.length, "node")}; name from 1 to ${MAX_NODES_TO_COLOUR} to colour`,
    );
  const graph = new Map(names.map((name) => [name, names.filter((other) => whole.get(name)?.includes(other))]));
  const best = bestColouring(graph);
  const width = Math.max(...names.map((name) => name.length));
  return {
    form: "a group for each colour, as in: a b | c d | e",
    solution: best.map((group) => group.join(" ")).join(" | "),
    wrongAnswer: best.length > 1 ? names.join(" ") : "none",
    likelyWrong: best.length < names.length ? [names.join(" | ")] : [],
    amount: best.length,
    credit(answer) {
      const used = groupsIn(answer).filter(({ length }) => length > 0).length;
      const isProper = colouringError(answer, graph, used) === null;
      // A colour for each value takes no thought.
      return isProper && used < names.length ? 0.5 : 0;
    },
    whyWrong: (answer) => colouringError(answer, graph, best.length),
    prompt: `Colour the graph with ${counted(best.length, "colour")}.`,
    hints: [
      `Set aside a value with fewer than ${best.length} neighbours: a colour will be left for it. Repeat, then colour in reverse order.`,
      `One colour can go to ${listOf(best[0])}.`,
    ],
    why: `No two neighbours share a colour, so ${counted(best.length, "register")} can hold these values, and fewer cannot.`,
    figure: {
      title: "interferes with",
      lines: Array.from(graph, ([name, others]) => `${name.padEnd(width)}  ${others.join(" ") || "-"}`),
    },
  };
}

export function neighbours({ unit, fn }: CompilerQueries, [name]: readonly string[]): Question {
  const graph = neighboursIn(unit, fn);
  const universe = { noun: "value", names: [...graph.keys()] };
  const right = graph.get(memberOf(universe, name)) ?? [];
  const live = new LiveValues(unit, fn);
  function reason(other: string): string {
    if (other === name) return "A value does not interfere with itself.";
    if (!right.includes(other)) return whyNeverTogether(live, name, other);
    return meetingOf(live, name, other)?.words ?? `${name} and ${other} are live at the same time.`;
  }
  function pointer(other: string): string {
    const meeting = meetingOf(live, name, other);
    return meeting ? `Look at ${meeting.site.quoted}: what needs a register there, besides ${name}?` : reason(other);
  }
  return setQuestion(universe, right, {
    reason,
    pointer,
    prompt: `Which values interfere with ${name}?`,
    hints: [`Follow ${name} from its definition to its last use. What else is live on the way?`],
    why: `Each is live together with ${name} somewhere, so none can share its register.`,
  });
}
