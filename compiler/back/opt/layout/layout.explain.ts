import type { Guide, StateTable } from "../../../core/step.ts";
import { guided } from "../../../core/step.ts";
import { listOf } from "../../../core/words.ts";
import { type MachinePass, onMachine } from "../../../machine/pass.ts";
import { firstFew } from "../../regalloc/phrases.ts";
import { layoutReasons, showPrediction, showWeight, whyTaken } from "./layout.reasons.ts";
import type { LayoutEvent, LayoutState } from "./layout.ts";
import { layOutBlocks } from "./layout.ts";

const EDGES_SHOWN = 12;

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
      if it saves jumps, start at a join       @join-first
      if it ends in a jump, turn it            @turn
    line the chains up, cold ones last         @place
    copy short returns in place of jumps       @duplicate`,
  words: {
    thread: ({ from, over, to }) =>
      `${over.label} does nothing but jump to ${to.label}, so ${from.label} goes straight there.`,
    predict: ({ block, ...prediction }) => showPrediction(block, prediction),
    chain: ({ from, to, weight }) =>
      `The heaviest edge left, at about ${showWeight(weight)} for each call, is ${from.label} → ${to.label}. So ${to.label} goes right after ${from.label}, and needs no jump.`,
    taken: ({ from, to, fromIsTail, toIsHead }) => whyTaken(from, to, fromIsTail, toIsHead),
    turn: ({ header, latch, bottom }) =>
      `${latch.label} would jump back to ${header.label} on every trip. Put before it, it falls through, and the test in ${bottom.label} becomes the loop's one jump back.`,
    "join-first": ({ header, join, saved }) =>
      `The loop's last blocks, from ${join.label} on, go above ${header.label}, so that a jump to them is also the jump back. That saves about ${showWeight(saved)} jumps for each call.`,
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
  scope: {
    because: "layout saves jumps from one block to another, and this is in a block that goes on to no other.",
    remedy: "Ask about the line of an if or a while, or one in its body.",
  },
  independentSteps: true,
  guides: [layoutGuide],
  ...onMachine((edit, context) => guided(layoutGuide, layOutBlocks(edit, context.inquiry(layoutReasons)))),
};
