import type { Guide } from "../core/step.ts";
import { listOf, namesOf } from "../core/words.ts";
import type { PlacementEvent, PlacementState } from "./place-phis.ts";

export const placePhisGuide: Guide<PlacementEvent, PlacementState> = {
  title: "Placing φs",
  departures:
    "The paper builds minimal SSA (ssa=minimal). The default is pruned, and a temporary that is assigned once keeps its name.",
  pseudocode: `
    for each variable v
      semi-pruned: skip v if it crosses no edge @block-local
      worklist ← the blocks that assign v       @variable
      take each block b off the worklist
        for each block j in DF(b)               @no-frontier
          skip j if it has a φ for v            @has-phi
          pruned: skip j if v is dead there     @pruned
          give j a φ for v; add j to worklist   @phi`,
  words: {
    variable: ({ variable, blocks }) =>
      `${variable.name} is assigned in ${listOf(blocks, "no block")}, so that is where the worklist starts.`,
    "block-local": ({ variable }) =>
      `Every block that uses ${variable.name} assigns it first, so no value of it crosses an edge and it needs no φ.`,
    "no-frontier": ({ variable, from }) =>
      `The frontier of ${from.label} is empty: its ${variable.name} meets no other on the way down, so it calls for no φ.`,
    phi: ({ variable, join, from, iterated }) =>
      `${iterated ? `The φ in ${from.label} defines ${variable.name} too` : `${variable.name} is defined in ${from.label}`}, and ${join.label} is in ${from.label}'s frontier: two versions of ${variable.name} meet there, so it gets a φ.`,
    "has-phi": ({ variable, join, from }) =>
      `${join.label} is in ${from.label}'s frontier too, but it already has a φ for ${variable.name}.`,
    pruned: ({ variable, join, from }) =>
      `${join.label} is in ${from.label}'s frontier, but no path from there reads ${variable.name} before setting it, so a φ would be dead and is left out.`,
  },
  tally: { phi: "φs placed", pruned: "dead φs left out" },
  state: ({ worklist, hasPhi, frontiers }, event) => [
    { title: "worklist", items: namesOf(worklist) },
    { title: "has φ", items: namesOf(hasPhi) },
    ...("from" in event ? [{ title: `DF(${event.from.label})`, items: namesOf(frontiers.get(event.from) ?? []) }] : []),
  ],
};
