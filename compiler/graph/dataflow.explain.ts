import { BitSet } from "../core/bit-set.ts";
import { entryFor } from "../core/maps.ts";
import { MAX_ROWS, windowTable } from "../core/state-tables.ts";
import type { Guide, StateTable } from "../core/step.ts";
import { listOf } from "../core/words.ts";
import type { DataflowEvent, DataflowState, GenKill } from "./dataflow.ts";
import { abridgedSet, type EquationSide, equationsOf, type Notation } from "./dataflow-equations.ts";
import type { AnyBlock } from "./graph.ts";

/** What tells one data-flow problem from another, in words. */
interface DataflowWording {
  readonly title: string;
  /** Completes "The analysis finds …". */
  readonly question: string;
  /** The names of the sets at the top and the bottom of a block. */
  readonly atEntry: string;
  readonly atExit: string;
  /** The two equations, as lines of pseudocode. */
  readonly meet: string;
  readonly transfer: string;
  /** The names of the sets that the problem's `genKill` gives. Without a `kill`, the block only adds. */
  readonly gen?: string;
  readonly kill?: string;
  /** The equation is (input ∪ gen) - kill, and not gen ∪ (input - kill). */
  readonly killsLast?: true;
  /** The name of what an edge adds, where the meet is a union and an edge takes nothing away. */
  readonly edgeGen?: string;
}

export interface DataflowGuide extends Guide<DataflowEvent<AnyBlock>, DataflowState<AnyBlock>> {
  readonly wording: DataflowWording;
}

export function dataflowGuide(wording: DataflowWording): DataflowGuide {
  return {
    wording,
    title: wording.title,
    pseudocode: `
      give every set its first guess @start
      repeat @round
        for each block b
          ${wording.meet}
          ${wording.transfer} @transfer
      until no set changed @settled`,
    words: {
      start: (_, { problem }) =>
        `The analysis finds ${wording.question}. It runs ${problem.direction}, and every set starts ${
          problem.meet === "union" ? "empty and can only grow" : "full and can only shrink"
        }.`,
      ...solverRoundWords("set"),
      transfer: (event, state) => transferWords(wording, event, state),
    },
    tally: { round: "rounds" },
    equations: (state, event) =>
      event.kind === "transfer" ? equationsOf(notationFor(wording, state, event.block), state, event) : [],
    state(state, event) {
      const { problem, blocks, atEntry, atExit } = state;
      const show = setPrinter(problem.describe);
      const rows = blocks.map(({ id, label }) => [label, show(atEntry[id]), show(atExit[id])]);
      const current = event.kind === "transfer" ? blocks.indexOf(event.block) : undefined;
      const facts = { title: wording.title, columns: ["block", wording.atEntry, wording.atExit], rows, current };
      return [facts, ...genKillTable(wording, state, event.kind === "transfer" ? event.block : null)];
    },
  };
}

export function solverRoundWords(
  fact: string,
): Record<"round" | "settled", (event: { readonly round: number }) => string> {
  return {
    round: ({ round }) =>
      round === 1
        ? "Round 1 visits every block once."
        : `A ${fact} changed, so round ${round} visits every block again.`,
    settled: ({ round }) => `Round ${round} changed nothing: the ${fact}s have reached their fixed point.`,
  };
}

/** More than any pane shows. Without a bound, one step in a long function would format millions of names. */
export const MAX_FACTS = 40;

export function genKillOf({ problem, atEntry, atExit }: DataflowState<AnyBlock>, block: AnyBlock): GenKill | undefined {
  return problem.genKill?.(block, (problem.direction === "forward" ? atEntry : atExit)[block.id]);
}

function genKillTable(
  { gen, kill }: DataflowWording,
  state: DataflowState<AnyBlock>,
  visited: AnyBlock | null,
): StateTable[] {
  if (!gen || !kill || !state.problem.genKill) return [];
  const show = (names: readonly string[] = []): string =>
    abridgedSet(names.slice(0, MAX_FACTS), names.length).slice(1, -1);
  const rowOf = (block: AnyBlock): string[] => {
    const sets = genKillOf(state, block);
    return [block.label, show(sets?.gen), show(sets?.kill)];
  };
  const current = visited ? state.blocks.indexOf(visited) : -1;
  return [windowTable("Gen and kill", ["block", gen, kill], state.blocks, rowOf, current, MAX_ROWS)];
}

function notationFor(wording: DataflowWording, state: DataflowState<AnyBlock>, block: AnyBlock): Notation<BitSet> {
  const { meet, size, describe, alongEdge } = state.problem;
  const show = (facts: BitSet, most: number): string => abridgedSet(facts.members(most).map(describe), facts.count());
  return {
    atEntry: wording.atEntry,
    atExit: wording.atExit,
    meetSign: meet === "union" ? "∪" : "∩",
    show,
    transfer(input) {
      const sets = genKillOf(state, block);
      if (!sets || !wording.gen) return null;
      const named = (name: string, names: readonly string[]): EquationSide => ({
        name,
        filled: (most) => abridgedSet(names.slice(0, most), names.length),
      });
      const sides = [input, named(wording.gen, sets.gen), named(wording.kill ?? "", sets.kill)];
      return combined(sides, ([facts, gen, kill]) => {
        if (!wording.kill) return `${facts} ∪ ${gen}`;
        return wording.killsLast ? `(${facts} ∪ ${gen}) - ${kill}` : `${gen} ∪ (${facts} - ${kill})`;
      });
    },
    alongEdge(from, to, source) {
      if (!wording.edgeGen) return null;
      const added = new BitSet(size);
      alongEdge?.(from, to, added);
      const edge = { name: wording.edgeGen, filled: (most: number) => show(added, most) };
      return added.isEmpty() ? source : combined([source, edge], (texts) => texts.join(" ∪ "));
    },
  };
}

function combined(sides: readonly EquationSide[], write: (texts: string[]) => string): EquationSide {
  return {
    name: write(sides.map(({ name }) => name)),
    filled: (most) => write(sides.map(({ filled }) => filled(most))),
  };
}

function setPrinter(describe: (fact: number) => string): (facts: BitSet) => string {
  const described = new Map<number, string>();
  return (facts) => {
    const shown = facts.members(MAX_FACTS).map((fact) => entryFor(described, fact, () => describe(fact)));
    const more = facts.count() - shown.length;
    return shown.join(", ") + (more > 0 ? `, … ${more} more` : "");
  };
}

function transferWords(
  wording: DataflowWording,
  { block, before, changed }: DataflowEvent<AnyBlock> & { kind: "transfer" },
  state: DataflowState<AnyBlock>,
): string {
  const { direction, meet, describe } = state.problem;
  const forward = direction === "forward";
  const [inputName, outputName] = forward ? [wording.atEntry, wording.atExit] : [wording.atExit, wording.atEntry];
  const [input, output] = forward ? [state.atEntry, state.atExit] : [state.atExit, state.atEntry];
  const neighbours = forward ? block.preds : block.succs;
  const sources =
    forward && block === state.blocks[0] && neighbours.length > 0 ? ["the start", ...neighbours] : neighbours;
  const list = (facts: BitSet): string => listOf(facts.members().map(describe));

  const origin =
    sources.length === 0
      ? `The function ${forward ? "starts" : "ends"} at ${block.label}, so ${inputName}(${block.label}) holds ${list(input[block.id])}`
      : `${inputName}(${block.label}) gets ${list(input[block.id])} from ${sources.length === 1 ? "" : meet === "union" ? "any of " : "all of "}${listOf(sources)}`;
  const after = output[block.id];
  const difference = meet === "union" ? `gains ${list(after.clone().subtract(before))}` : `shrinks to ${list(after)}`;
  return `${origin}; through the block, ${outputName}(${block.label}) ${changed ? difference : "stays as it was"}.`;
}
