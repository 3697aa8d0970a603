import type { TreeFigure } from "../../../core/figure.ts";
import type { Guide } from "../../../core/step.ts";
import { capitalized } from "../../../core/words.ts";
import type { ReportPart } from "../../problem.ts";
import type { Grammar } from "../grammar.ts";
import type { ConflictEvent, Diagnosis, ExplainedConflict } from "./conflicts.ts";
import { derivationFigure, showForm } from "./derivation.ts";

export function headlineOf({ names }: Grammar, { kind, place, token, choices }: ExplainedConflict): string {
  return `${kind} in ${place}, on ${names[token]}: ${choices.join(", or ")}.`;
}

/** A string that gets to the conflict, with a dot at its place. */
export function exampleOf(grammar: Grammar, { readings, path }: ExplainedConflict): string {
  const reading = readings.find((each) => each !== null);
  return reading ? showForm(grammar, reading) : path;
}

export function conflictParts(grammar: Grammar, conflict: ExplainedConflict): ReportPart[] {
  const { verdict, readings, choices, cause, path } = conflict;
  const isOne = verdict === "ambiguous";
  return [
    { prose: headlineOf(grammar, conflict), tone: "warning" },
    { prose: `${cause}\n${isOne ? `Example: ${exampleOf(grammar, conflict)}` : `The path to it: ${path}`}` },
    ...readings.flatMap((reading, k) =>
      reading
        ? [
            {
              title: `${capitalized(choices[k].replace(/^shift,.*/, "shift"))}${isOne ? "" : `, in ${showForm(grammar, reading)}`}`,
              tree: derivationFigure(grammar, reading),
            },
          ]
        : [],
    ),
  ];
}

function words({ conflict }: { readonly conflict: ExplainedConflict }, { grammar }: Diagnosis): string {
  const { kind, place, token, cause } = conflict;
  return `${kind} in ${place}, at ${exampleOf(grammar, conflict)}${conflict.readings.some(Boolean) ? "" : ` (the path to it)`}, on ${grammar.names[token]}. ${cause}`;
}

export const conflictsGuide: Guide<ConflictEvent, Diagnosis> = {
  title: "Explaining conflicts",
  departures:
    "The search keeps a set of states where several may come before, and tries the shortest examples first. Its budget counts configurations, and not seconds.",
  pseudocode: `
    for LL(1), name each left recursion       @left-recursion
      and each common prefix                  @common-prefix
    for each conflict:
      grow a derivation for each action, over
        one stack and one further input
      if they meet, the grammar is ambiguous  @ambiguity
      else give an example of each action     @lookahead`,
  words: {
    "left-recursion": ({ obstacle }) => obstacle.words,
    "common-prefix": ({ obstacle }) => obstacle.words,
    ambiguity: words,
    lookahead: words,
  },
  state: (_, event) =>
    "conflict" in event
      ? [{ title: "the choices", columns: [], rows: event.conflict.choices.map((choice, k) => [`${k + 1}.`, choice]) }]
      : [],
  tree: ({ grammar }, event): TreeFigure[] =>
    "conflict" in event
      ? event.conflict.readings.flatMap((reading) => (reading ? derivationFigure(grammar, reading) : []))
      : [],
};
