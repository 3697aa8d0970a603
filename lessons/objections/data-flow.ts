// Why a fact is in a set of a data-flow analysis, or is not: by the block's own effect, a neighbour, or a path.
import { anticipatedGuide, availableGuide } from "../../compiler/analysis/dataflow/expressions.explain.ts";
import { faintGuide } from "../../compiler/analysis/dataflow/faint.explain.ts";
import { livenessGuide } from "../../compiler/analysis/dataflow/liveness.explain.ts";
import { nonNullGuide } from "../../compiler/analysis/dataflow/non-null.explain.ts";
import { reachingGuide } from "../../compiler/analysis/dataflow/reaching.explain.ts";
import { capitalized, listOf } from "../../compiler/core/words.ts";
import type { DataflowGuide } from "../../compiler/graph/dataflow.explain.ts";
import { dominatorSetsGuide } from "../../compiler/graph/dominator-sets.explain.ts";
import type { AnyBlock } from "../../compiler/graph/graph.ts";
import { availableValuesGuide, laterGuide } from "../../compiler/opt/pre/motion.explain.ts";
import { FOUR_PASS_GUIDES } from "../../compiler/opt/pre/postponable.explain.ts";
import { showPath } from "../questions/paths.ts";
import { allFactsOf, FactFlow, type FlowCell, type FlowEvent, type FlowState, flowCellNamed } from "./flow-cell.ts";
import { type FactWords, factWordsOf } from "./flow-words.ts";
import { type Guess, type Objections, objectionsOf } from "./objection.ts";

export const FLOW_GUIDES: readonly DataflowGuide[] = [
  livenessGuide,
  reachingGuide,
  availableGuide,
  anticipatedGuide,
  faintGuide,
  nonNullGuide,
  dominatorSetsGuide,
  availableValuesGuide,
  laterGuide,
  ...Object.values(FOUR_PASS_GUIDES),
];

/** Each reason is a clause that calls the fact "it", and so does not give a missing one away. */
class FactReasons {
  private readonly inputSet: "atEntry" | "atExit";
  private readonly outputSet: "atEntry" | "atExit";

  constructor(
    private readonly flow: FactFlow,
    private readonly words: FactWords,
    private readonly event: FlowEvent,
  ) {
    [this.inputSet, this.outputSet] = flow.isForward ? ["atEntry", "atExit"] : ["atExit", "atEntry"];
  }

  of({ block, set }: FlowCell): string {
    const { flow, event } = this;
    const isAtStart = event.kind === "start" || (event.kind === "round" && event.round === 1);
    if (isAtStart)
      return `no block has been visited yet, and every set starts ${flow.decisiveValue ? "empty" : "full"}`;
    const reason = set === this.inputSet ? this.ofInput(block) : this.ofOutput(block);
    return reason ?? `a set changes only when its block is visited, and ${block.label} still waits for its turn`;
  }

  /** These give null for a set that is out of date. */
  private ofOutput(block: AnyBlock): string | null {
    const { flow, words } = this;
    const [value, effect] = [flow.isInOutput(block), flow.effectOf(block)];
    if ((effect ?? flow.isInInput(block)) !== value) return null;
    if (effect !== null) return words.effect(block, effect);
    const input = this.ofInput(block);
    // A path says as much of this block as of the others on it.
    if (this.event.kind === "settled" && value === flow.decisiveValue && flow.chainToOrigin(block)) return input;
    return input && `${words.noEffect(block, !value)}, and ${input}`;
  }

  private ofInput(block: AnyBlock): string | null {
    const { flow } = this;
    const value = flow.isInInput(block);
    const isDecisive = value === flow.decisiveValue;
    const sources = flow.sourcesOf(block);
    const agreeing = sources.filter((source) => flow.along(source, block).arrives === value);
    const boundary = flow.atBoundary(block);
    if (boundary === value && (isDecisive || sources.length === 0)) return this.atBoundary(value);
    if (isDecisive ? agreeing.length === 0 : agreeing.length < sources.length || boundary === !value) return null;

    const changer = agreeing.find((source) => flow.along(source, block).leaves !== value);
    if (changer) return this.words.edgeEffect(this.path([block, changer]), value);
    const chain = this.event.kind === "settled" ? flow.chainToOrigin(block) : null;
    if (chain && isDecisive) return this.alongChain(chain, value);
    const neighbours = this.atNeighbours(isDecisive ? agreeing.slice(0, 1) : agreeing, value, sources.length);
    const origin = chain?.at(-1);
    return origin && flow.effectOf(origin) === value
      ? `${neighbours}; on one path, ${this.words.effect(origin, value)}`
      : neighbours;
  }

  private atBoundary(value: boolean): string {
    return `it ${value ? "counts" : "does not count"} as ${this.words.state} where the function ${this.flow.isForward ? "starts" : "ends"}`;
  }

  private atNeighbours(named: readonly AnyBlock[], value: boolean, count: number): string {
    const { flow, words, event } = this;
    const noun = flow.isForward ? "predecessor" : "successor";
    const [first] = named;
    const where = named.length === 1 ? first.label : `${value ? "every" : "any"} ${noun} (${listOf(named)})`;
    const which = named.length === 1 ? `, ${count === 1 ? "the only" : "a"} ${noun}` : "";
    const soFar = event.kind === "settled" || value === flow.decisiveValue ? "" : "so far ";
    return `${soFar}it ${words.claim(value, this.outputSet, where)}${which}`;
  }

  private alongChain(chain: readonly AnyBlock[], value: boolean): string {
    const { flow, words } = this;
    const [origin, path] = [chain[chain.length - 1], this.path(chain)];
    const isOwn = flow.effectOf(origin) === value;
    const goes = flow.isForward ? "gets there" : isOwn ? "leads to that" : "goes from there to the end";
    const way = `${path} ${goes} ${words.without(!value)}`;
    if (isOwn) return `${words.effect(origin, value)}, and ${way}`;
    return value ? `${this.atBoundary(value)}, and ${way}` : way;
  }

  private path(chain: readonly AnyBlock[]): string {
    return showPath(this.flow.isForward ? chain.toReversed() : chain);
  }
}

function factObjection(
  guide: DataflowGuide,
  event: FlowEvent,
  state: FlowState,
  { about, given, isMissing, compiler }: Guess,
): string | null {
  const cell = flowCellNamed(guide, state, about);
  if (!cell) return null;
  const { block, set } = cell;
  const words = factWordsOf(guide, compiler.isInAnalysis);
  const subject = isMissing ? `${capitalized(words.one)} that you left out` : given;
  const facts = allFactsOf(state);
  if (set === "gen" || set === "kill") {
    const claim = `${subject} is ${isMissing ? "" : "not "}in ${guide.wording[set]}(${block.label})`;
    const reason = words.local(block, set, isMissing);
    return reason && (isMissing || facts.includes(given)) ? `${claim}: ${reason}.` : null;
  }
  if (!facts.includes(given)) return words.stranger(given, facts);
  const reason = new FactReasons(new FactFlow(state, event, facts.indexOf(given)), words, event).of(cell);
  return `${subject} ${words.claim(isMissing, set, block.label)}: ${reason}.`;
}

export const DATA_FLOW_OBJECTIONS: readonly Objections[] = FLOW_GUIDES.map((guide) => {
  const object = (event: FlowEvent, state: FlowState, guess: Guess): string | null =>
    factObjection(guide, event, state, guess);
  return objectionsOf([guide], { start: object, round: object, transfer: object, settled: object });
});
