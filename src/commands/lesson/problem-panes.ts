// One table of a grammar or a regular expression at a time, as far as it is built, to fit beside a lesson's page.
import type { Subjects } from "../../../compiler/core/explanation.ts";
import type { StateTable } from "../../../compiler/core/step.ts";
import { GrammarForm } from "../../../compiler/languages/grammar/form.ts";
import { predictionTable } from "../../../compiler/languages/grammar/ll/table.explain.ts";
import { actionTable } from "../../../compiler/languages/grammar/lr/table.explain.ts";
import { methodTitle } from "../../../compiler/languages/grammar/report.ts";
import { setsTable } from "../../../compiler/languages/grammar/sets.explain.ts";
import type { Problem } from "../../../compiler/languages/problem.ts";
import { RegexForm } from "../../../compiler/languages/regex/form.ts";
import { edgeLines, movesTable } from "../../../lessons/questions/regex/automata.ts";
import { tablePart } from "../../../tui/views/steps/state.ts";
import { allLines, type Canvas, line, type View } from "../../../tui/views/view.ts";

/** The pane's title stands for the table's, which saves a row. */
function tableView(title: string, table: StateTable, canvas: Canvas): View {
  const { lines, anchor } = tablePart(table, canvas);
  return { title, lines: allLines(lines).slice(1), anchor: anchor && anchor - 1 };
}

export function nfaEdgesView(problem: Problem | null): View | null {
  const nfa = problem instanceof RegexForm && problem.nfa;
  return nfa ? { title: "NFA", lines: edgeLines(nfa).map((text) => line(text)) } : null;
}

export function dfaMovesView(problem: Problem | null, canvas: Canvas): View | null {
  if (!(problem instanceof RegexForm && problem.dfa)) return null;
  const { patterns, dfa, minimal } = problem;
  return tableView(minimal ? "minimal DFA" : "DFA", movesTable(minimal ?? dfa, patterns), canvas);
}

export function setsView(problem: Problem | null, canvas: Canvas): View | null {
  const sets = problem instanceof GrammarForm && problem.built.sets;
  return sets && sets.nullable.length > 0 ? tableView("sets", setsTable(sets), canvas) : null;
}

export function parseTableView(problem: Problem | null, canvas: Canvas, { states }: Subjects): View | null {
  if (!(problem instanceof GrammarForm)) return null;
  const { lr, ll } = problem.built;
  const table = lr ? actionTable(lr, states?.[0]) : ll && predictionTable(ll, states?.[0]);
  return table ? tableView(`${methodTitle(problem.built)} table`, table, canvas) : null;
}
