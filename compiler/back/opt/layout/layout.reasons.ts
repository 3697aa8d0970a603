import type { Reason, Reasons } from "../../../core/inquiry.ts";
import { counted } from "../../../core/words.ts";
import type { Heuristic, Prediction } from "../../../graph/frequencies.ts";
import type { MachineBlock } from "../../../machine/ir.ts";
import { LONGEST_COPY } from "./jumps.ts";
import type { LayoutRefusal } from "./layout.ts";

const HEURISTICS: Readonly<Record<Heuristic, string>> = {
  trap: "it ends in a trap, and programs seldom fail",
  loop: "it leaves the loop, and loops mostly go round again",
  guard: "it skips a loop, and loops mostly run",
  return: "it returns at once, which is mostly a special case",
  equality: "it needs two numbers to be equal, and they mostly differ",
  call: "it makes a call that the loop can avoid, which is mostly a special case",
};

export function showWeight(weight: number): string {
  return String(Number(weight.toPrecision(2)));
}

export function showPrediction(block: MachineBlock, { unlikely, heuristic, chance }: Prediction<MachineBlock>): string {
  return `${block.label} is guessed to go to ${unlikely.label} only ${showWeight(chance * 100)}% of the time: ${HEURISTICS[heuristic]}.`;
}

export function whyTaken(from: MachineBlock, to: MachineBlock, fromIsTail: boolean, toIsHead: boolean): string {
  const placed = fromIsTail
    ? `another block already comes before ${to.label}`
    : `another block already follows ${from.label}`;
  return `${from.label} must jump to ${to.label}: ${fromIsTail && toIsHead ? "they are the two ends of one chain" : placed}.`;
}

function taken({ from, to, follower, leader, frequencies }: LayoutRefusal & { kind: "taken" }): Reason {
  const lead = whyTaken(from, to, !follower, !leader);
  const [tail, head] = follower ? [from, follower] : [leader, to];
  if (!tail) return { because: lead, remedy: "Nothing would change that: one edge of a cycle has to be a jump." };
  const rival = (follower ?? tail).label;
  const [own, other] = [frequencies.ofEdge(from, to), tail.succs.includes(head) ? frequencies.ofEdge(tail, head) : -1];
  if (other < own)
    return {
      because: `${lead} That is ${rival}, which was placed with the rest of its loop.`,
      remedy: "Nothing would change that: a loop is laid out in one piece, before the code around it.",
    };
  const prediction = frequencies.predictions.get(from);
  const guess = prediction?.unlikely === to ? ` ${showPrediction(from, prediction)}` : "";
  return {
    because: `${lead} That is ${rival}, whose edge runs about ${showWeight(other)} times for each call, against ${showWeight(own)} for this one.${guess}`,
    remedy: follower
      ? "A branch can fall through only one way: the likelier, or in a tie the one that comes first."
      : "Only one block can fall into another: the one whose edge is likelier, or in a tie the one that came just before.",
  };
}

export const layoutReasons: Reasons<LayoutRefusal> = {
  taken,
  back: ({ from, to }) => ({
    because: `${from.label} jumps back to ${to.label}, to start the loop's next trip.`,
    remedy: "Nothing would change that: each way round a loop needs one jump back.",
  }),
  turned: ({ from, to }) => ({
    because: `${from.label} jumps to ${to.label}: the loop was turned to end in this test, which is now its jump back.`,
    remedy: "Nothing would change that: each way round a loop needs one jump back.",
  }),
  "join-first": ({ from, to }) => ({
    because: `${from.label} jumps to ${to.label}, which was put above its loop's header, so that this is the trip's jump back.`,
    remedy: "Nothing would change that: each way round a loop needs one jump back.",
  }),
  cold: ({ from, to, cold }) => ({
    because: `${from.label} jumps to ${to.label}: ${cold.label} only leads to a trap, so it is placed last, out of the way.`,
    remedy: "Nothing needs to change: a run that does not fail never takes that jump.",
  }),
  "same-target": ({ from, over, to }) => ({
    because: `${over.label} does nothing but jump to ${to.label}, but ${from.label} cannot go straight there: its other edge does already, and a branch needs two targets.`,
    remedy: "Both ways do the same, so the test can be left out of the source.",
  }),
  "long-return": ({ block, exit, length, restores }) => ({
    because: `${block.label} jumps to ${exit.label} to return, and gets no copy of it: that has ${counted(length, "instruction")} and ${counted(restores, "register")} to restore, and layout copies at most ${LONGEST_COPY} in all.`,
    remedy: "A return statement of its own on that path would need no jump.",
  }),
};
