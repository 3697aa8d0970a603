// Exercises on grammars: the sets and the LL(1) table, and the item sets and the SLR table.
import { groupBy } from "../../../compiler/core/maps.ts";
import { type Construction, GrammarForm } from "../../../compiler/languages/grammar/form.ts";
import { type Grammar, isToken, NO_SYMBOL } from "../../../compiler/languages/grammar/grammar.ts";
import type { LrState } from "../../../compiler/languages/grammar/lr/automaton.ts";
import type { LrTable } from "../../../compiler/languages/grammar/lr/table.ts";
import { startOf } from "../../../compiler/languages/grammar/sets.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { stateFigure } from "../../questions/grammar/items.ts";
import { type Difficulty, type Drill, PANE_ROWS, type Topic } from "../topic.ts";
import { smallGrammar } from "./small-grammars.ts";

const ON_GRAMMAR = { panes: "figure", place: "read", pass: "table" };

function constructionIn({ own }: Unit): Partial<Construction> {
  return own instanceof GrammarForm ? own.built : {};
}

/** Not those whose names a question's line would take for several words, or for none. */
function canBeNamed({ names }: Grammar, symbol: number): boolean {
  return !/[\s"]/.test(names[symbol]);
}

/** So that a row with many cells of one sort does not crowd out the other questions. */
function oneOfEachVariant(drills: readonly Drill[]): Drill[] {
  return Array.from(groupBy(drills, ({ variant }) => variant).values(), ([drill]) => drill);
}

function setDrills(unit: Unit, _: string, level: Difficulty): Drill[] {
  const { sets, ll } = constructionIn(unit);
  if (!sets || !ll) return [];
  const { grammar, nullable, first, follow } = sets;
  const { names, nonterminals, rulesOf } = grammar;
  const empties = nonterminals.filter((symbol) => nullable[symbol]);
  const isPlain = empties.every((symbol) => rulesOf[symbol].some(({ right }) => right.length === 0));
  const used = nonterminals.filter((symbol) => symbol !== grammar.rules[0].left && rulesOf[symbol][0]?.isReachable);
  const byRow = used.flatMap((symbol): Drill[] => {
    const [name, rules, row] = [names[symbol], rulesOf[symbol], ll.rows[symbol]];
    const isLiteral = rules.every(({ right }) => right.length === 0 || isToken(grammar, right[0]));
    const cells = [...row]
      .filter(([token]) => rules.length > 1 && canBeNamed(grammar, token))
      .map(([token, [rule, ...rivals]]): Drill => {
        const isByFirst = startOf(sets, rule.items[0]).tokens.has(token);
        const variant = rivals.length > 0 ? "conflict" : isByFirst ? "first" : "follow";
        const isEasy = variant === "first" && rule.right[0] === token && !nullable[symbol];
        return { question: `ll-cell ${name} ${names[token]}`, size: rules.length, variant, isEasy };
      });
    return [
      { question: `first ${name}`, size: first[symbol].count() + Number(nullable[symbol]), isEasy: isLiteral },
      { question: `follow ${name}`, size: follow[symbol].count(), isEasy: follow[symbol].count() < 2 },
      ...(level > 1 ? [cells.find(({ variant }) => variant !== "first") ?? cells[0] ?? []].flat() : []),
      ...(level > 2 && rules.length > 1
        ? [{ question: `conflicts ${name}`, size: row.size, isEasy: isLiteral && !nullable[symbol] }]
        : []),
    ];
  });
  return [{ question: "nullable", size: empties.length, isEasy: isPlain }, ...byRow];
}

function stateDrills({ automaton, rows }: LrTable, state: LrState, level: Difficulty): Drill[] {
  const { grammar } = automaton.sets;
  const { id, kernel, entries, moves } = state;
  const added = entries.length - kernel.length;
  const gotos = [...moves]
    .filter(([symbol]) => canBeNamed(grammar, symbol))
    .map(([symbol, to]): Drill => {
      const size = automaton.states[to].kernel.length;
      return {
        question: `goto ${id} ${grammar.names[symbol]}`,
        size,
        isEasy: size < 2 && (level > 1 || id > 0),
      };
    });
  const onItems = [
    ...(added > 0 ? [{ question: `closure ${id}`, size: added }] : []),
    ...gotos.toSorted((a, b) => b.size - a.size).slice(0, 1),
  ];
  const finished = entries.map(({ item }) => item).filter(({ next, rule }) => next === NO_SYMBOL && rule.number > 0);
  // The figure does not show precedence.
  if (level === 1 || finished.length === 0 || finished.some(({ rule }) => rule.precedence)) return onItems;

  const tokens = [...Array(grammar.end + 1).keys()];
  const cells = tokens
    .filter((token) => canBeNamed(grammar, token))
    .map((token): Drill => {
      const { shift = null, reduces = [] } = rows[id].get(token) ?? {};
      const variant = [...(shift === null ? [] : ["shift"]), ...reduces.map(() => "reduce")].join("/") || "error";
      return {
        question: `action ${id} ${grammar.names[token]}`,
        size: finished.length + 1,
        variant,
        isEasy: entries.length < 2,
      };
    });
  const reducing = tokens.filter((token) => rows[id].get(token)?.reduces.length).length;
  return [
    ...onItems,
    ...oneOfEachVariant(cells),
    entries.length > 1
      ? { question: `conflicts ${id}`, size: rows[id].size }
      : { question: `reduces-on ${id}`, size: reducing, isEasy: reducing < 2 || level > 2 },
  ];
}

export const FIRST_FOLLOW: Topic = {
  ...ON_GRAMMAR,
  aliases: ["follow", "nullable", "ll1", "ll"],
  settings: { parser: "ll1" },
  reminder:
    "*Nullable*: it can be empty. *FIRST*: the tokens that it can start with. *FOLLOW*: those that can come right after it; $ follows the first nonterminal. LL(1) picks a rule on its FIRST and, if it can be empty, on FOLLOW of its left side.",
  invent: (random, level) =>
    smallGrammar(random, {
      nonterminals: level + 2,
      tokens: Math.min(level + 3, 5),
      empties: level,
      recursOnLeft: level > 2,
    }),
  drills: setDrills,
};

export const LR_TABLES: Topic = {
  ...ON_GRAMMAR,
  aliases: ["slr", "items"],
  settings: { parser: "slr" },
  reminder:
    "Where a dot stands before a nonterminal, the *closure* adds its rules. A move takes the dot over one symbol. SLR *shifts* a token that stands after a dot, and *reduces* by a finished item on FOLLOW of its left side. Type the dot as a full stop.",
  invent: (random, level) =>
    smallGrammar(random, {
      nonterminals: level + 1,
      tokens: level + 2,
      empties: Number(level > 2),
      recursOnLeft: true,
    }),
  fits(unit) {
    const { sets, automaton } = constructionIn(unit);
    return (
      !!sets &&
      !!automaton?.states.every(({ entries }) => stateFigure(sets.grammar, "", entries).lines.length < PANE_ROWS)
    );
  },
  drills(unit, _, level) {
    const { lr } = constructionIn(unit);
    return lr ? lr.automaton.states.flatMap((state) => stateDrills(lr, state, level)) : [];
  },
};
