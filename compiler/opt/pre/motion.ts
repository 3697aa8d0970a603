// The steps of code motion that are not data-flow problems: the candidates, Earliest, and the rewriting.
// Each candidate becomes a variable that is set by the computations that stay and those that are inserted;
// the deleted ones read it, through φs where paths meet. An edge is split only if something is inserted on it.
import { resultOf } from "../../analysis/loops/ssa-graph.ts";
import { present } from "../../core/invariant.ts";
import { addTo } from "../../core/maps.ts";
import { expose, type Steps } from "../../core/step.ts";
import type { Solution } from "../../graph/dataflow.ts";
import type { Edge } from "../../graph/graph.ts";
import { redraft } from "../../ir/clone.ts";
import type { Editor } from "../../ir/editor.ts";
import type { Block, BodyInstr } from "../../ir/ir.ts";
import { isValue, type Operand } from "../../ir/operand.ts";
import { SsaUpdater } from "../../ssa/updater.ts";
import { simplified } from "../numbering/identities.ts";
import type { Candidate, Equations } from "./equations.ts";

export type MotionEvent =
  | { kind: "candidates" }
  | { kind: "give-up"; rounds: number }
  | { kind: "pinned"; instr: BodyInstr; barrier: BodyInstr }
  | { kind: "earliest"; from: Block; to: Block; facts: number[] }
  | { kind: "stay"; instr: BodyInstr }
  | { kind: "insert"; from: Block; to: Block; place: Block; fact: number; instr: BodyInstr | null; holder: Operand }
  | { kind: "delete"; instr: BodyInstr; by: Operand };

export interface MotionState {
  readonly equations: Equations;
  /** Null until Later is solved. */
  readonly delayed: Solution | null;
}

type MotionSteps<R = void> = Steps<MotionEvent, MotionState, R>;

export function* giveUp(equations: Equations, rounds: number): MotionSteps {
  yield expose({ equations, delayed: null });
  yield { kind: "give-up", rounds };
}

export function* listCandidates(equations: Equations): MotionSteps {
  yield expose({ equations, delayed: null });
  yield { kind: "candidates" };
  for (const [instr, barrier] of equations.pinned) yield { kind: "pinned", instr, barrier };
}

export function* placeEarliest(equations: Equations, available: Solution, anticipated: Solution): MotionSteps {
  yield expose({ equations, delayed: null });
  for (const edge of equations.edges) {
    const facts = equations.findEarliest(edge, available, anticipated).members();
    if (facts.length > 0) yield { kind: "earliest", from: edge.from, to: edge.to, facts };
  }
}

/** Returns the deleted computations, each with what took its place. */
export function* rewrite(edit: Editor, equations: Equations, delayed: Solution): MotionSteps<Map<BodyInstr, Operand>> {
  yield expose({ equations, delayed });
  const insertions = new Map<number, Edge<Block>[]>();
  for (const edge of equations.edges) {
    if (edge.to.preds.length > 1) for (const fact of equations.insert(edge, delayed)) addTo(insertions, fact, edge);
  }
  const redundant = new Map<BodyInstr, Candidate>();
  for (const [fact, candidate] of equations.candidates.entries()) {
    for (const instr of candidate.upward) {
      if (equations.isDeleted(fact, instr.block, delayed)) redundant.set(instr, candidate);
      else if (!equations.pinned.has(instr)) yield { kind: "stay", instr };
    }
  }

  const holders = yield* insertAll(edit, equations.candidates, insertions, redundant);
  const replaced = new Map<BodyInstr, Operand>();
  for (const [instr, candidate] of redundant) {
    const by = present(holders.get(candidate), "holder").atEntry(instr.block);
    edit.replace(instr, by);
    replaced.set(instr, by);
    yield { kind: "delete", instr, by };
  }
  return replaced;
}

function* insertAll(
  edit: Editor,
  candidates: readonly Candidate[],
  insertions: ReadonlyMap<number, readonly Edge<Block>[]>,
  redundant: ReadonlyMap<BodyInstr, Candidate>,
): MotionSteps<Map<Candidate, SsaUpdater>> {
  // The updaters need a finished CFG.
  const places = new Map<Edge<Block>, Block>();
  for (const edge of new Set([...insertions.values()].flat())) {
    places.set(edge, edge.from.succs.length === 1 ? edge.from : edit.splitEdge(edge.from, edge.to));
  }
  const gone = new Set<Operand>(Array.from(redundant.keys(), resultOf));
  const holders = new Map<Candidate, SsaUpdater>();
  for (const [fact, candidate] of candidates.entries()) {
    const { model, downward } = candidate;
    // What is computed early belongs to no source variable yet, so it is named as a temporary.
    const temporary = { ...resultOf(model), type: null };
    const updater = new SsaUpdater(edit, temporary, model.span);
    holders.set(candidate, updater);
    for (const [block, result] of downward) if (!gone.has(result)) updater.define(block, result);
    for (const edge of insertions.get(fact) ?? []) {
      const place = present(places.get(edge), "place");
      const args = candidate.operandsOn({ from: place, to: edge.to }, (inner) =>
        present(holders.get(inner), "operand").atEnd(place),
      );
      const folded = simplified({ op: model.op, args })?.to;
      const holder = folded?.kind === "const" ? folded : edit.fn.names.like(temporary);
      const instr = isValue(holder) ? edit.append(place, redraft(model, [holder], args), model.span) : null;
      updater.define(place, holder);
      yield { kind: "insert", from: edge.from, to: edge.to, place, fact, instr, holder };
    }
  }
  return holders;
}
