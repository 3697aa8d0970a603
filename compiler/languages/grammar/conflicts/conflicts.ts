// Tells for each conflict of a table how it arose: by an ambiguity, by the method's weak lookahead, or by a shape of
// rule that a top-down parser cannot take.
import { entryFor, groupBy } from "../../../core/maps.ts";
import { expose, type Steps } from "../../../core/step.ts";
import { TooManyStates } from "../../problem.ts";
import { DOT, type Grammar, type Production, showItem, showRule, showSymbols } from "../grammar.ts";
import { type LlObstacle, obstaclesIn } from "../ll/obstacles.ts";
import type { LlConflict, LlTable } from "../ll/table.ts";
import { coreOf, type LrState } from "../lr/automaton.ts";
import { choicesIn, METHOD_TITLES } from "../lr/table.explain.ts";
import {
  automatonFor,
  conflictsOf,
  LR_METHODS,
  type LrConflict,
  type LrMethod,
  type LrTable,
  tableFor,
} from "../lr/table.ts";
import { startOf } from "../sets.ts";
import { type Evidence, ExampleFinder, type Rivals } from "./examples.ts";

export interface ExplainedConflict extends Evidence {
  readonly kind: "shift/reduce" | "reduce/reduce" | "first/first" | "first/follow";
  /** The same under every method that has this conflict. */
  readonly key: string;
  readonly token: number;
  /** An LR state, or the nonterminal of an LL row. */
  readonly row: number;
  readonly place: string;
  readonly choices: readonly string[];
  readonly rules: readonly Production[];
  /** The symbols that lead to it, a dot, and the token. */
  readonly path: string;
  readonly cause: string;
}

export interface Diagnosis {
  readonly grammar: Grammar;
  readonly obstacles: LlObstacle[];
  readonly conflicts: ExplainedConflict[];
}

export type ConflictEvent =
  | { readonly kind: LlObstacle["kind"]; readonly obstacle: LlObstacle; readonly rules: readonly Production[] }
  | {
      readonly kind: "ambiguity" | "lookahead";
      readonly conflict: ExplainedConflict;
      readonly rules: readonly Production[];
      readonly states: readonly [number];
    };

const VERDICTS: Readonly<Record<Evidence["verdict"], string>> = {
  ambiguous: "The grammar is ambiguous: one string has both readings.",
  distinct: "No string has both readings, but one token of lookahead cannot tell which is right.",
  unknown:
    "The search for a string with both readings ran out of its budget, so the grammar may or may not be ambiguous.",
};

function note({ conflicts }: Diagnosis, conflict: ExplainedConflict): ConflictEvent {
  conflicts.push(conflict);
  return {
    kind: conflict.verdict === "ambiguous" ? "ambiguity" : "lookahead",
    conflict,
    rules: conflict.rules,
    states: [conflict.row],
  };
}

function unlessTooLarge<Made>(make: () => Made): Made | null {
  try {
    return make();
  } catch (error) {
    if (error instanceof TooManyStates) return null;
    throw error;
  }
}

/** Gives the weakest method under which no state with a conflict's items has both of its actions. */
function settlerFor({ method, automaton: { sets } }: LrTable): (conflict: LrConflict) => LrMethod | undefined {
  const tables = new Map<LrMethod, { table: LrTable; byCore: Map<string, LrState[]> } | null>();
  return ({ state, token, winner, loser }) =>
    LR_METHODS.slice(LR_METHODS.indexOf(method) + 1).find((stronger) => {
      // Merging states never makes a shift/reduce conflict.
      if (stronger === "lr1" && !winner) return false;
      const built = entryFor(tables, stronger, () =>
        unlessTooLarge(() => {
          const table = tableFor(sets, stronger);
          return { table, byCore: groupBy(table.automaton.states, coreOf) };
        }),
      );
      return built?.byCore.get(coreOf(state))?.every(({ id }) => {
        const { shift = null, reduces = [] } = built.table.rows[id].get(token) ?? {};
        return !reduces.includes(loser) || (winner ? !reduces.includes(winner) : shift === null);
      });
    });
}

function weaknessOf(
  { method, automaton: { sets } }: LrTable,
  { token, winner, loser }: LrConflict,
  settler: LrMethod,
  evidence: Evidence,
): string {
  const { names } = sets.grammar;
  const idle =
    winner && (settler === "slr" ? !sets.follow[winner.left].has(token) : evidence.readings[1]) ? winner : loser;
  const [name, left] = [names[token], names[idle.left]];
  const reasons: Partial<Record<LrMethod, string>> = {
    slr: `LR(0) reduces whatever comes next, but ${name} never follows ${left}.`,
    lalr: `${name} is in FOLLOW(${left}), but it cannot follow ${left} in this state.`,
    lr1: `Each action is right after a different prefix, and ${METHOD_TITLES[method]} has merged the states that LR(1) has for them.`,
  };
  return `${reasons[settler]} parser=${settler} settles it.`;
}

export function* explainLrConflicts(table: LrTable, diagnosis: Diagnosis): Steps<ConflictEvent, Diagnosis> {
  const { grammar } = diagnosis;
  const finder = new ExampleFinder(table.automaton);
  const settlerOf = settlerFor(table);
  yield expose(diagnosis);
  for (const conflict of conflictsOf(table)) {
    const { state, token, winner, loser } = conflict;
    const finished = ({ items }: Production): Rivals[0] => items.slice(-1);
    const shifting =
      token === grammar.end
        ? finished(grammar.rules[0])
        : state.entries.map(({ item }) => item).filter(({ next }) => next === token);
    const rivals: Rivals = [winner ? finished(winner) : shifting, finished(loser)];
    const settler = settlerOf(conflict);
    const evidence = finder.find([state.id], token, rivals, !settler);
    const [first, second] = choicesIn(grammar, conflict);
    yield note(diagnosis, {
      ...evidence,
      kind: winner ? "reduce/reduce" : "shift/reduce",
      key: `${coreOf(state)} ${token} ${winner?.number} ${loser.number}`,
      token,
      row: state.id,
      place: `state ${state.id}`,
      choices: [first === "shift" ? `shift, for ${showItem(grammar, shifting[0])}` : first, second],
      rules: [rivals[0][0].rule, loser],
      path: [...state.path.map((symbol) => grammar.names[symbol]), DOT, grammar.names[token]].join(" "),
      cause: settler ? weaknessOf(table, conflict, settler, evidence) : VERDICTS[evidence.verdict],
    });
  }
}

export function* explainLlConflicts(
  { sets }: LlTable,
  conflicts: readonly LlConflict[],
  diagnosis: Diagnosis,
): Steps<ConflictEvent, Diagnosis> {
  const { grammar, obstacles } = diagnosis;
  yield expose(diagnosis);
  if (conflicts.length === 0) return;
  for (const obstacle of obstaclesIn(sets)) {
    obstacles.push(obstacle);
    yield { kind: obstacle.kind, obstacle, rules: obstacle.rules };
  }
  // The LR(0) states tell in what contexts a nonterminal can start.
  const automaton = unlessTooLarge(() => automatonFor(sets, "lr0"));
  const finder = automaton && new ExampleFinder(automaton);
  const holders = new Map<number, LrState[]>();
  for (const { token, winner, loser } of conflicts) {
    const [rules, name, left] = [[winner, loser], grammar.names[token], grammar.names[winner.left]];
    const states = entryFor(
      holders,
      winner.left,
      () => automaton?.states.filter(({ moves }) => moves.has(winner.left)) ?? [],
    );
    const obstacle = obstacles.find((each) =>
      rules[each.kind === "left-recursion" ? "some" : "every"]((rule) => each.rules.includes(rule)),
    );
    const rivals: Rivals = [winner.items.slice(0, 1), loser.items.slice(0, 1)];
    const evidence = finder?.find(
      states.map(({ id }) => id),
      token,
      rivals,
      obstacle?.kind !== "left-recursion",
    ) ?? { verdict: "unknown", readings: [null, null] };
    const vanishing = rules.filter((rule) => !startOf(sets, rule.items[0]).tokens.has(token));
    const overlap = [
      `Both right sides can start with ${name}`,
      `One right side can start with ${name}; the other can be empty, and ${name} can follow ${left}`,
      `Both right sides can be empty, and ${name} can follow ${left}`,
    ][vanishing.length];
    const origin = {
      "left-recursion": ", because of left recursion.",
      "common-prefix": ", because of a common prefix.",
    };
    yield note(diagnosis, {
      ...evidence,
      kind: vanishing.length === 0 ? "first/first" : "first/follow",
      key: `${token} ${winner.number} ${loser.number}`,
      token,
      row: winner.left,
      place: `row ${left}`,
      choices: rules.map((rule) => `expand by ${showRule(grammar, rule)}`),
      rules,
      path: [...(states[0]?.path.length ? [showSymbols(grammar, states[0].path)] : []), DOT, name].join(" "),
      cause: `${overlap}${obstacle ? origin[obstacle.kind] : "."}${obstacle?.kind === "left-recursion" ? "" : ` ${VERDICTS[evidence.verdict]}`}`,
    });
  }
}
