// A student's allocation against the compiler's, as a sentence and as a table.
import type { StateTable } from "../../core/step.ts";
import { counted, listOf } from "../../core/words.ts";
import { type AllocationCost, costVerdict } from "./cost.ts";

const VERDICTS = { cheaper: "less than", same: "the same as", dearer: "more than" };

function against(own: number, other: number): string {
  return `${own.toLocaleString("en-US")} against ${other.toLocaleString("en-US")}`;
}

/** Follows "That costs". `rival` names the other side. */
export function costWords(own: AllocationCost, other: AllocationCost, rival: string): string {
  const verdict = costVerdict(own, other);
  const lead = `${VERDICTS[verdict]} ${rival}`;
  const [spills, otherSpills] = [own, other].map(({ spilled }) => listOf(spilled.toSorted()));
  if (own.movesLeft !== undefined) {
    const instead = spills === otherSpills ? "either way" : `instead of ${otherSpills}`;
    const costs = own.spilled.length * other.spilled.length > 0 && own.cost !== other.cost;
    const moves =
      own.movesLeft === other.movesLeft
        ? ""
        : `, and leaves ${counted(own.movesLeft, "move")} instead of ${other.movesLeft}`;
    return `${lead}: it spills ${spills} ${instead}${costs ? `, at a cost of ${against(own.cost, other.cost)}` : ""}${moves}.`;
  }
  const estimate = `an estimated ${verdict === "same" ? own.cost : against(own.cost, other.cost)} loads, stores and moves`;
  const [one, two] = [own, other].map(({ executed }) => executed && executed.loads + executed.stores);
  const differs = typeof one === "number" && typeof two === "number" && one !== two;
  return `${lead}: ${estimate} per call.${differs ? ` A run makes ${against(one, two)} loads and stores.` : ""}`;
}

export function costTable(own: AllocationCost, other: AllocationCost): StateTable {
  const figures: [string, (cost: AllocationCost) => number | undefined][] = [
    [own.weighted ? "values spilled" : "nodes uncoloured", ({ spilled }) => spilled.length],
    ["loads, estimated", ({ weighted }) => weighted?.loads],
    ["stores, estimated", ({ weighted }) => weighted?.stores],
    ["moves, estimated", ({ weighted }) => weighted?.moves],
    ["constants, estimated", ({ weighted }) => weighted?.constants],
    [own.weighted ? "in all, per call" : "their cost", ({ cost }) => cost],
    ["moves left", ({ movesLeft }) => movesLeft],
    ["loads in a run", ({ executed }) => executed?.loads],
    ["stores in a run", ({ executed }) => executed?.stores],
    ["instructions run", ({ executed }) => executed?.instructions],
  ];
  const rows = figures.flatMap(([heading, figureOf]) => {
    const pair = [own, other].map(figureOf);
    return pair[0] === undefined ? [] : [[heading, ...pair.map((figure) => figure?.toLocaleString("en-US") ?? "-")]];
  });
  return { title: "cost", columns: ["", "yours", "compiler"], rows };
}
