// A deterministic automaton. It has no dead state: where it would go to one, it has no move.
import type { AutomatonFigure } from "../../core/figure.ts";
import { groupBy } from "../../core/maps.ts";
import type { StateTable } from "../../core/step.ts";
import { setOf, shortened } from "../../core/words.ts";
import type { Patterns } from "./read.ts";

export interface DfaState {
  readonly name: string;
  /** The states that it stands for, in the automaton that it was made from. */
  readonly members: readonly number[];
  /** The indexes of the patterns that match here. The first wins. */
  readonly accepts: readonly number[];
  /** By class of characters. */
  readonly moves: Map<number, number>;
}

export type Dfa = readonly DfaState[];

/** Names a member of a state. */
export type MemberNamer = (member: number) => string;

const MEMBERS_SHOWN = 24;
const ROWS_SHOWN = 200;

/** A to Z, then AA, AB, … */
export function letterName(index: number): string {
  return (index >= 26 ? letterName(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

export function showMembers(members: readonly number[], nameOf: MemberNamer = String): string {
  const names = members.slice(0, MEMBERS_SHOWN).map(nameOf);
  return setOf(members.length > MEMBERS_SHOWN ? [...names, "…"] : names);
}

function tokenOf({ accepts }: DfaState, { list }: Patterns): string {
  return accepts.length === 0 ? "" : list[accepts[0]].name || "yes";
}

export function dfaFigure(title: string, dfa: Dfa, patterns: Patterns, nameOf?: MemberNamer): AutomatonFigure {
  const states = dfa.map((state) => ({
    name: state.name,
    accepts: state.accepts.length > 0,
    token: patterns.isScanner ? tokenOf(state, patterns) : undefined,
    contents: {
      length: 1,
      at: () => `${showMembers(state.members, nameOf)} ${patterns.isScanner ? tokenOf(state, patterns) : ""}`.trimEnd(),
    },
    edges: () =>
      Array.from(
        groupBy(state.moves, ([, to]) => to),
        ([to, moves]) => ({ to, label: patterns.alphabet.show(moves.map(([on]) => on)) }),
      ),
  }));
  return { title, states };
}

/** Given a current state, only the rows around it. */
export function transitionTable(dfa: Dfa, patterns: Patterns, nameOf?: MemberNamer, current?: number): StateTable {
  const { alphabet } = patterns;
  const classes = [...alphabet.classes.keys()];
  const first = Math.max((current ?? 0) - ROWS_SHOWN / 2, 0);
  const rows = dfa
    .slice(first, current === undefined ? undefined : first + ROWS_SHOWN)
    .map((state) => [
      state.name,
      ...classes.map((on) => dfa[state.moves.get(on) ?? -1]?.name ?? ""),
      tokenOf(state, patterns),
      showMembers(state.members, nameOf),
    ]);
  const columns = ["state", ...classes.map((on) => shortened(alphabet.show([on]), 16)), "accepts", "stands for"];
  return { title: "transitions", columns, rows, current: current === undefined ? undefined : current - first };
}
