import type { BitSet } from "../../core/bit-set.ts";
import type { Guide, StateTable } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import { showOperation } from "../../ir/print.ts";
import { footprintNames, frameOfNode, nodeName, objectName, regionName, valuesIn } from "./names.ts";
import type { PointsToState } from "./points-to.ts";
import type { Regions } from "./regions.ts";
import type { AliasEvent } from "./steps.ts";

const node = ({ constraints }: PointsToState, id: number): string => nodeName(constraints, id);
const object = ({ constraints }: PointsToState, id: number): string => objectName(constraints.objects[id]);

function regionList(regions: Regions, set: BitSet | undefined): string {
  const members = set?.members() ?? [];
  return members.length === regions.count ? "anything" : listOf(members.map((region) => regionName(regions, region)));
}

export const aliasGuide: Guide<AliasEvent, PointsToState> = {
  title: "Points-to analysis",
  departures: "One object stands for all memory that other files can reach. It gives up after a budget of steps.",
  pseudocode: `
    if an access has no class, give up       @wild
    for each p = new o: add o to pts(p)      @object
    while some pts(p) has a new object o
      if over budget, give up                @give-up
      for each edge p → q: add o to pts(q)   @flow
      if p is outside: o's cells are too     @escape
      for each q = *p: add edge cells(o) → q @load-edge
      for each *p = q: add edge q → cells(o) @store-edge
    an access may touch pts(its address)     @access
    REF, MOD ← own accesses and callees'     @mod-ref`,
  words: {
    object: (event, state) => {
      const made = state.constraints.objects[event.object];
      if (made.kind === "unknown") return "One object, unknown, stands for all the memory that other files can reach.";
      if (made.kind === "datum") return `${objectName(made)} is an object of its own, made before the program starts.`;
      return `All arrays made by ${showOperation(made.instr)} in line ${made.instr.span.line} count as one object, ${objectName(made)}. ${node(state, event.node)} points to it.`;
    },
    flow: (event, state) =>
      `An address flows from ${node(state, event.from)} to ${node(state, event.node)}, which may therefore point to ${object(state, event.object)}.`,
    escape: (event, state) =>
      `${object(state, event.object)} escapes through ${node(state, event.from)}: code that we cannot see may use it, so from now on it counts as part of unknown.`,
    "load-edge": (event, state) =>
      `${node(state, event.other)} is loaded through ${node(state, event.node)}, so it may be any array that a cell of ${object(state, event.object)} holds.`,
    "store-edge": (event, state) =>
      `${node(state, event.other)} is stored through ${node(state, event.node)}, so the cells of ${object(state, event.object)} may hold whatever it points to.`,
    wild: ({ instr }) =>
      `${showOperation(instr)} may go through any address, so it could move any pointer anywhere. Only alias classes tell accesses apart in this file.`,
    "give-up": ({ budget }) =>
      `The sets still grow after ${budget} steps, so the analysis gives up. Only alias classes tell accesses apart in this file.`,
    access: ({ access, footprint, regions }) =>
      `${showOperation(access)} may ${access.op === "load" ? "read" : "write"} ${listOf(footprintNames(regions, footprint))}. It cannot overlap an access that touches none of that.`,
    "mod-ref": ({ name, regions, modRef }) =>
      `A call of ${name} may read ${regionList(regions, modRef.get(name)?.reads)}, and may write ${regionList(regions, modRef.get(name)?.writes)}.`,
  },
  tally: { object: "objects", flow: "points-to facts", escape: "objects escaped" },
  state: (state, event) => {
    if (event.kind !== "mod-ref") return pointsToTables(state, event);
    const { regions, modRef } = event;
    const show = (set: BitSet): string => regionList(regions, set);
    const rows = Array.from(modRef, ([name, { reads, writes }]) => [name, show(reads), show(writes)]);
    const current = [...modRef.keys()].indexOf(event.name);
    return [{ title: "read and write sets", columns: ["function", "reads", "writes"], rows, current }];
  },
};

function pointsToTables(state: PointsToState, event: AliasEvent): StateTable[] {
  const { constraints, pointsTo } = state;
  const at = "node" in event ? event.node : -1;
  function table(title: string, column: string, holders: readonly (readonly [string, number])[]): StateTable {
    const known = [...new Map(holders)].filter(([, id]) => pointsTo[id]);
    const rows = known.map(([name, id]) => [name, listOf(Array.from(pointsTo[id] ?? [], (to) => object(state, to)))]);
    const current = known.findIndex(([, id]) => id === at);
    return { title, columns: [column, "may point to"], rows, ...(current < 0 ? {} : { current }) };
  }
  const frame =
    event.kind === "access"
      ? [...constraints.frames.values()].find(({ fn }) => fn.blocks.includes(event.access.block))
      : frameOfNode(constraints, at);
  const cells = constraints.cells.map((id, owner) => [object(state, owner), id] as const);
  const inMemory = table("in memory", "cells of", cells);
  if (!frame) return [inMemory];
  const values = valuesIn(frame).map(({ name, id }) => [name, frame.first + id] as const);
  return [table(`in ${frame.fn.name}`, "value", values), inMemory];
}
