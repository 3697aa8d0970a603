// The shift-reduce parser (Aho, Lam, Sethi and Ullman, "Compilers", algorithm 4.44). It makes no default reductions.
// A table with conflicts can reduce for ever, so it stops when it meets a state again with no progress in between.
import type { TreeFigure } from "../../../core/figure.ts";
import { expose, type Steps } from "../../../core/step.ts";
import type { Production } from "../grammar.ts";
import { type ParserInput, tokenAt } from "../input.ts";
import type { LrTable } from "./table.ts";

export interface LrParsing {
  readonly table: LrTable;
  readonly input: ParserInput;
  at: number;
  readonly states: number[];
  /** One for each state but the first. */
  readonly trees: TreeFigure[];
}

/** `states` has the one on top of the stack, and `from` is the one that decided. */
export type LrParseEvent = { readonly states: readonly [number]; readonly from: number } & (
  | { readonly kind: "begin-parse" | "shift" | "accept" }
  | { readonly kind: "reduce"; readonly rule: Production }
  | { readonly kind: "reject"; readonly isEndless: boolean }
);

export function* lrParse(table: LrTable, input: ParserInput): Steps<LrParseEvent, LrParsing, TreeFigure | null> {
  const {
    sets: { grammar },
    states: all,
  } = table.automaton;
  const parsing: LrParsing = { table, input, at: 0, states: [0], trees: [] };
  const { states, trees } = parsing;
  /** The gotos since the last shift, each with the depth of its source, while that is still on the stack. */
  let gotos: { readonly depth: number; readonly key: string }[] = [];
  yield expose(parsing);
  yield { kind: "begin-parse", states: [0], from: 0 };
  for (;;) {
    const from = states[states.length - 1];
    const actions = table.rows[from].get(tokenAt(input, parsing.at));
    const { shift = null, reduces: [rule] = [] } = actions?.isError === false ? actions : {};
    if (shift === "accept") {
      yield { kind: "accept", states: [from], from };
      return trees[0];
    }
    if (shift !== null) {
      gotos = [];
      states.push(shift);
      trees.push({ label: grammar.names[tokenAt(input, parsing.at++)], children: [] });
      yield { kind: "shift", states: [shift], from };
      continue;
    }
    const depth = states.length - (rule?.right.length ?? 0);
    const key = `${states[depth - 1]} ${rule?.left}`;
    gotos = gotos.filter((each) => each.depth <= depth);
    if (!rule || gotos.some((each) => each.key === key)) {
      yield { kind: "reject", states: [from], from, isEndless: rule !== undefined };
      return null;
    }
    gotos.push({ depth, key });
    const children = trees.splice(depth - 1);
    states.length = depth;
    const to = all[states[depth - 1]].moves.get(rule.left) ?? 0;
    states.push(to);
    trees.push({
      label: grammar.names[rule.left],
      children: children.length > 0 ? children : [{ label: "ε", children: [] }],
    });
    yield { kind: "reduce", states: [to], from, rule };
  }
}
