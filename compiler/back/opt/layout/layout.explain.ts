import type { Guide, StateTable } from "../../../core/step.ts";
import { guided } from "../../../core/step.ts";
import { listOf } from "../../../core/words.ts";
import type { Heuristic } from "../../../machine/analysis/frequencies.ts";
import { type MachinePass, onMachine } from "../../../machine/pass.ts";
import { firstFew } from "../../regalloc/phrases.ts";
import type { LayoutEvent, LayoutState } from "./layout.ts";
import { layOutBlocks } from "./layout.ts";

const EDGES_SHOWN = 12;

const HEURISTICS: Readonly<Record<Heuristic, string>> = {
  trap: "it ends in a trap, and programs seldom fail",
  loop: "it leaves the loop, and loops mostly go round again",
  guard: "it skips a loop, and loops mostly run",
  return: "it returns at once, which is mostly a special case",
  equality: "it needs two numbers to be equal, and they mostly differ",
  call: "it makes a call that the loop can avoid, which is mostly a special case",
};

function showWeight(weight: number): string {
  return String(Number(weight.toPrecision(2)));
}

function edgesTable({ edges }: LayoutState, event: LayoutEvent): StateTable[] {
  if (event.kind !== "chain" && event.kind !== "taken") return [];
  const at = edges.findIndex(({ from, to }) => from === event.from && to === event.to);
  const first = Math.max(0, Math.min(at - 2, edges.length - EDGES_SHOWN));
  const rows = edges
    .slice(first, first + EDGES_SHOWN)
    .map(({ from, to, weight }) => [`${from.label} → ${to.label}`, showWeight(weight)]);
  return [{ title: "edges, heaviest first", columns: ["edge", "runs per call"], rows, current: at - first }];
}

function chainsTable({ fn, chains }: LayoutState, event: LayoutEvent): StateTable {
  if (event.kind === "place" || event.kind === "duplicate" || event.kind === "thread") {
    return { title: "order", items: firstFew(fn.blocks, ({ label }) => label) };
  }
  const shown = firstFew(chains.startingIn(fn.blocks), (chain) => firstFew(chain, ({ label }) => label).join(" → "));
  return { title: "chains", columns: ["blocks"], rows: shown.map((chain) => [chain]) };
}

export const layoutGuide: Guide<LayoutEvent, LayoutState> = {
  title: "Placing blocks in chains",
  departures:
    "Frequencies are guessed, not profiled. The chains of each loop are finished before those around it, so that the loop stays in one piece.",
  pseudocode: `
    send jumps to jumps straight on            @thread
    guess which way each branch goes           @predict
    for each loop, inner first, then the rest
      for each forward edge, heaviest first
        if from a chain's tail to a head, join @chain
        else it stays a jump                   @taken
      make one chain of the loop's chains
      if that ends in a jump, turn it          @turn
    line the chains up, cold ones last         @place
    copy short returns in place of jumps       @duplicate`,
  words: {
    thread: ({ from, over, to }) =>
      `${over.label} does nothing but jump to ${to.label}, so ${from.label} goes straight there.`,
    predict: ({ block, unlikely, heuristic, chance }) =>
      `${block.label} is guessed to go to ${unlikely.label} only ${showWeight(chance * 100)}% of the time: ${HEURISTICS[heuristic]}.`,
    chain: ({ from, to, weight }) =>
      `The heaviest edge left, at about ${showWeight(weight)} for each call, is ${from.label} → ${to.label}. So ${to.label} goes right after ${from.label}, and needs no jump.`,
    taken: ({ from, to, fromIsTail, toIsHead }) => {
      const placed = fromIsTail
        ? `another block already comes before ${to.label}`
        : `another block already follows ${from.label}`;
      return `${from.label} must jump to ${to.label}: ${fromIsTail && toIsHead ? "they are the two ends of one chain" : placed}.`;
    },
    turn: ({ header, latch, bottom }) =>
      `${latch.label} would jump back to ${header.label} on every trip. Put before it, it falls through, and the test in ${bottom.label} becomes the loop's one jump back.`,
    place: ({ blocks, cold }) =>
      `The chains are lined up: ${listOf(blocks)}.${cold.length > 0 ? ` What only leads to a trap comes last, out of the way: ${listOf(cold)}.` : ""}`,
    duplicate: ({ block, exit }) =>
      `${block.label} would jump to ${exit.label} just to return. That block is short, so a copy of it takes the jump's place.`,
  },
  tally: { thread: "jumps threaded", chain: "fall-throughs", turn: "loops turned", duplicate: "returns copied" },
  state: (state, event) => [chainsTable(state, event), ...edgesTable(state, event)],
};

export const layoutPass: MachinePass = {
  name: "layout",
  summary: "order blocks so that the likely path needs no jumps",
  about:
    "Guesses how often each edge is taken, and chains blocks along the heaviest edges so that they fall through. Each loop stays in one piece and ends in its test, and paths that trap go last. Jumps to jumps and jumps to a short return disappear.",
  paper: "Pettis and Hansen, Profile Guided Code Positioning; Ball and Larus, Branch Prediction for Free",
  optional: true,
  independentSteps: true,
  guides: [layoutGuide],
  ...onMachine((edit) => guided(layoutGuide, layOutBlocks(edit))),
};
