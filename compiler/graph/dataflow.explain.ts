import type { BitSet } from "../core/bit-set.ts";
import { entryFor } from "../core/maps.ts";
import type { Guide } from "../core/step.ts";
import { listOf } from "../core/words.ts";
import type { DataflowEvent, DataflowState } from "./dataflow.ts";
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
}

export type DataflowGuide = Guide<DataflowEvent<AnyBlock>, DataflowState<AnyBlock>>;

export function dataflowGuide(wording: DataflowWording): DataflowGuide {
  return {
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
      round: ({ round }) =>
        round === 1 ? "Round 1 visits every block once." : `A set changed, so round ${round} visits every block again.`,
      transfer: (event, state) => transferWords(wording, event, state),
      settled: ({ round }) => `Round ${round} changed nothing: the sets have reached their fixed point.`,
    },
    tally: { round: "rounds" },
    state: ({ problem, blocks, atEntry, atExit }, event) => {
      const show = setPrinter(problem.describe);
      const rows = blocks.map(({ id, label }) => [label, show(atEntry[id]), show(atExit[id])]);
      const current = event.kind === "transfer" ? blocks.indexOf(event.block) : undefined;
      return [{ title: wording.title, columns: ["block", wording.atEntry, wording.atExit], rows, current }];
    },
  };
}

/** More than any pane shows. Without a bound, one step in a long function would format millions of names. */
const MAX_FACTS = 40;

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
  const sources = forward ? block.preds : block.succs;
  const list = (facts: BitSet): string => listOf(facts.members().map(describe));

  const origin =
    sources.length === 0
      ? `The function ${forward ? "starts" : "ends"} at ${block.label}, so ${inputName}(${block.label}) holds ${list(input[block.id])}`
      : `${inputName}(${block.label}) gets ${list(input[block.id])} from ${sources.length === 1 ? "" : meet === "union" ? "any of " : "all of "}${listOf(sources)}`;
  const after = output[block.id];
  const difference = meet === "union" ? `gains ${list(after.clone().subtract(before))}` : `shrinks to ${list(after)}`;
  return `${origin}; through the block, ${outputName}(${block.label}) ${changed ? difference : "stays as it was"}.`;
}
