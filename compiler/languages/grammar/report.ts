// What `:table` says of a grammar.
import { groupBy } from "../../core/maps.ts";
import { counted, listOf } from "../../core/words.ts";
import type { Report, ReportPart } from "../problem.ts";
import { conflictParts, exampleOf } from "./conflicts/conflicts.explain.ts";
import type { Diagnosis } from "./conflicts/conflicts.ts";
import { sentenceOf, shortestStrings, showNesting } from "./conflicts/derivation.ts";
import type { Construction } from "./form.ts";
import { showRule, tokenNames } from "./grammar.ts";
import { predictionTable } from "./ll/table.explain.ts";
import { actionTable, METHOD_TITLES } from "./lr/table.explain.ts";
import { reachableStates } from "./lr/table.ts";
import { firstNames, setsTable } from "./sets.explain.ts";

/** With more, the rest are in the JSON and in the steps of `conflicts`. */
const CONFLICTS_SHOWN = 20;

export function methodTitle({ lr }: Construction): string {
  return METHOD_TITLES[lr?.method ?? "ll1"];
}

export function stateCount({ lr }: Construction): number | null {
  return lr ? reachableStates(lr).length : null;
}

/** "2 conflicts (1 shift/reduce and 1 reduce/reduce)" */
export function conflictCount({ conflicts }: Diagnosis): string {
  if (conflicts.length === 0) return "no conflicts";
  return listOf(
    Array.from(
      groupBy(conflicts, ({ kind }) => kind),
      ([kind, all]) => counted(all.length, `${kind} conflict`),
    ),
  );
}

function diagnosisParts(built: Construction, diagnosis: Diagnosis): ReportPart[] {
  const { grammar, obstacles, conflicts } = diagnosis;
  const [states, made] = [stateCount(built), built.lr?.rows.length ?? 0];
  const cutOff =
    states !== null && states < made ? ` Precedence has cut off ${counted(made - states, "more state")}.` : "";
  const rest = conflicts.length - CONFLICTS_SHOWN;
  return [
    {
      prose: `${methodTitle(built)}: ${states === null ? "" : `${counted(states, "state")}, `}${conflictCount(diagnosis)}.${cutOff}`,
      tone: "strong",
    },
    ...obstacles.map(({ words }) => ({ prose: words })),
    ...conflicts.slice(0, CONFLICTS_SHOWN).flatMap((conflict) => conflictParts(grammar, conflict)),
    ...(rest > 0
      ? [
          {
            prose: `… and ${counted(rest, "more conflict")}: :goto conflicts ${obstacles.length + CONFLICTS_SHOWN + 1} steps through them.`,
          },
        ]
      : []),
  ];
}

function dataOf(built: Construction, { grammar, obstacles, conflicts }: Diagnosis): object {
  const { sets } = built;
  const bySymbol = (of: (symbol: number) => string[]): object =>
    Object.fromEntries(grammar.nonterminals.map((symbol) => [grammar.names[symbol], of(symbol)]));
  const rulesIn = (kind: string): string[][] =>
    obstacles.filter((each) => each.kind === kind).map(({ rules }) => rules.map((rule) => showRule(grammar, rule)));
  const strings = conflicts.length > 0 ? shortestStrings(grammar) : [];
  return {
    parser: built.lr?.method ?? "ll1",
    first: bySymbol((symbol) => firstNames(sets, symbol)),
    follow: bySymbol((symbol) => tokenNames(grammar, sets.follow[symbol])),
    states: stateCount(built),
    conflicts: conflicts.map((conflict) => {
      const { kind, token, row, choices, cause, verdict, path, readings } = conflict;
      const reading = readings.find((each) => each !== null);
      return {
        kind,
        token: grammar.names[token],
        example: exampleOf(grammar, conflict),
        ...(built.lr ? { state: row } : { nonterminal: grammar.names[row] }),
        choices,
        cause,
        ambiguous: verdict === "unknown" ? null : verdict === "ambiguous",
        path,
        readings: readings.map((each) => each && showNesting(grammar, each)),
        tokens: reading ? sentenceOf(grammar, reading, strings) : null,
      };
    }),
    ...(built.ll && { leftRecursion: rulesIn("left-recursion"), commonPrefixes: rulesIn("common-prefix") }),
    warnings: grammar.warnings.map(({ message }) => message),
  };
}

export function grammarReport(built: Construction, current?: number): Report {
  const { sets, lr, ll, soFar, diagnosis } = built;
  const { grammar } = sets;
  const latest = diagnosis ? undefined : soFar?.conflicts.at(-1);
  if (latest) return { parts: conflictParts(grammar, latest), data: () => null };
  const table = lr ? actionTable(lr, current) : ll && predictionTable(ll, current);
  const rules = {
    title: "rules",
    columns: [],
    rows: grammar.rules.map((rule) => [String(rule.number), showRule(grammar, rule)]),
  };
  const parts = [
    ...(diagnosis && current === undefined ? diagnosisParts(built, diagnosis) : []),
    ...(table ? [table] : []),
    ...(sets.nullable.length > 0 && current === undefined ? [setsTable(sets)] : []),
    rules,
  ];
  return { parts, data: () => (diagnosis ? dataOf(built, diagnosis) : null) };
}
