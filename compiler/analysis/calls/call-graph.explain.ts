import type { Guide } from "../../core/step.ts";
import { listOf, namesOf, setOf } from "../../core/words.ts";
import type { CallGraph, CallGraphEvent } from "./call-graph.ts";

export const callGraphGuide: Guide<CallGraphEvent, CallGraph> = {
  title: "Call graph",
  pseudocode: `
    for each function f
      add an edge to each function that f calls @calls
    for each strongly connected component,
    callees first
      it is recursive if it has a cycle         @component`,
  words: {
    calls: ({ caller }) => `${caller.name} calls ${listOf(caller.callees, "no function of this file")}.`,
    component: ({ members }) => {
      if (members.length > 1)
        return `${listOf(members)} can each reach the others, so they form one recursive component.`;
      return members[0].recursive
        ? `${members[0].name} calls itself: it is a recursive component of its own.`
        : `No chain of calls leads back to ${members[0].name}, and all that it calls is already in the order, so it comes next.`;
    },
  },
  tally: { component: "components" },
  state: ({ nodes, components }, event) => [
    {
      title: "call graph",
      columns: ["function", "calls"],
      rows: Array.from(nodes.values(), ({ name, callees }) => [name, namesOf(callees).join(", ")]),
      current: event.kind === "calls" ? event.caller.id : event.members[0].id,
    },
    { title: "components, callees first", items: components.map(setOf) },
  ],
};
