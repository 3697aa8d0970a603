// How a reply speaks of the facts of a data-flow analysis: in plain words for the four classic ones, and by the names
// of its sets for any other.
import { anticipatedGuide, availableGuide } from "../../compiler/analysis/dataflow/expressions.explain.ts";
import { livenessGuide } from "../../compiler/analysis/dataflow/liveness.explain.ts";
import { reachingGuide } from "../../compiler/analysis/dataflow/reaching.explain.ts";
import type { DataflowGuide } from "../../compiler/graph/dataflow.explain.ts";
import type { AnyBlock } from "../../compiler/graph/graph.ts";

export interface FactWords {
  /** "a value" */
  readonly one: string;
  /** "live" */
  readonly state: string;
  /** "is not live at the top of body.1" */
  claim(holds: boolean, set: "atEntry" | "atExit", where: string): string;
  /** In these, `adds` tells generating from killing. */
  effect(block: AnyBlock, adds: boolean): string;
  noEffect(block: AnyBlock, adds: boolean): string;
  edgeEffect(edge: string, adds: boolean): string;
  /** "without computing it" */
  without(adds: boolean): string;
  /** Why it is in the block's gen or kill set, or is not. */
  local(block: AnyBlock, set: "gen" | "kill", isMember: boolean): string | null;
  /** A sentence on something that is no fact at all. */
  stranger(given: string, facts: readonly string[]): string;
}

/** What a block does to a fact: the verb's plain form, its object, and when that decides the matter. */
type Deed = readonly [verb: string, object: string, decisive: string];

interface PlainWords {
  readonly one: string;
  readonly state: string;
  readonly gen: Deed;
  readonly kill: Deed;
  readonly stranger: FactWords["stranger"];
}

function expressionWords(state: string, gen: string, kill: string): PlainWords {
  return {
    one: "an expression",
    state,
    gen: ["compute", "it", gen],
    kill: ["assign", "an operand of it", kill],
    stranger(given) {
      if (/^[\w.]+$/.test(given))
        return `${given} is no expression. Type an operator with its operands, as the code has them.`;
      if (/^[\w.]+ *(?:[<>]=?|[=!]=) *-?[\w.]+$/.test(given))
        return `${given} is not among the expressions that the analysis tracks. The test in a br does not count.`;
      return `${given} is not among the expressions that this function computes. Type them as the code has them.`;
    },
  };
}

const PLAIN = new Map<DataflowGuide, PlainWords>([
  [
    livenessGuide,
    {
      one: "a value",
      state: "live",
      gen: ["read", "it", " before any assignment to it"],
      kill: ["assign", "it", " before any use"],
      stranger: (given) => `${given} is never live between blocks: no block reads such a value before assigning it.`,
    },
  ],
  [
    reachingGuide,
    {
      one: "a definition",
      state: "reaching",
      gen: ["make", "it", ""],
      kill: ["assign", "its variable", " again"],
      stranger: (given) => `${given} is no definition here. The assignment to x in block b is written x@b.`,
    },
  ],
  [availableGuide, expressionWords("available", "", ", without computing it afterwards")],
  [anticipatedGuide, expressionWords("anticipated", "", " first")],
]);

function plainWords({ one, state, gen, kill, stranger }: PlainWords): FactWords {
  const deed = (adds: boolean): Deed => (adds ? gen : kill);
  const does = ([verb, object]: Deed): string => `${verb}s ${object}`;
  const effect = ({ label }: AnyBlock, adds: boolean): string => `${label} ${does(deed(adds))}${deed(adds)[2]}`;
  function noEffect(block: AnyBlock, adds: boolean): string {
    const hasPhis = "phis" in block && Array.isArray(block.phis) && block.phis.length > 0;
    const aside = adds && state === "live" && hasPhis ? " (a φ reads on the edge)" : "";
    return `${block.label} does not ${deed(adds)[0]} ${deed(adds)[1]}${aside}`;
  }
  return {
    one,
    state,
    stranger,
    effect,
    noEffect,
    claim(holds, set, where) {
      const place = `the ${set === "atEntry" ? "top" : "bottom"} of ${where}`;
      if (state === "reaching") return `${holds ? "reaches" : "does not reach"} ${place}`;
      return `is ${holds ? "" : "not "}${state} at ${place}`;
    },
    // Of these four, only liveness has edges that matter.
    edgeEffect: (edge) => `a φ reads it on the edge ${edge}`,
    without: (adds) => `without ${deed(adds)[0].replace(/e$/, "")}ing ${deed(adds)[1]}`,
    local(block, set, isMember) {
      if (set === "kill")
        return isMember
          ? `${block.label} ${does(kill)}`
          : `${noEffect(block, false)}${state === "reaching" ? " again" : ""}`;
      const order = state === "live" || state === "anticipated" ? "before" : "after";
      return isMember ? effect(block, true) : `either ${noEffect(block, true)}, or it ${does(kill)} ${order} that`;
    },
  };
}

function setWords({ wording }: DataflowGuide): FactWords {
  const verb = (adds: boolean): string => (adds ? "add" : "remove");
  return {
    one: "a fact",
    state: "a member",
    effect({ label }, adds) {
      const set = (adds ? wording.gen : wording.kill) ?? "";
      return /^[\w.]+$/.test(set) ? `it is in ${set}(${label})` : `${label} ${verb(adds)}s it`;
    },
    noEffect: ({ label }, adds) => `${label} does not ${verb(adds)} it`,
    claim: (holds, set, where) =>
      `is ${holds ? "" : "not "}in ${wording[set]}${where.includes(" ") ? ` of ${where}` : `(${where})`}`,
    edgeEffect: (edge, adds) => `the edge ${edge} ${verb(adds)}s it`,
    without: (adds) => `without ${adds ? "adding" : "removing"} it`,
    local: () => null,
    stranger: (given) => `${given} is not among the facts that this analysis tracks.`,
  };
}

/** Within `pre`, more than an assignment can kill an expression, so the plain words hold only under `:explain`. */
export function factWordsOf(guide: DataflowGuide, isInAnalysis: boolean): FactWords {
  const plain = isInAnalysis ? PLAIN.get(guide) : undefined;
  return plain ? plainWords(plain) : setWords(guide);
}
