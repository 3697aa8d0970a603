// Questions about a row of a parse table: its actions, and its conflicts. The reason for an action is an item.
import { wordsOf } from "../../../compiler/core/explanation.ts";
import { setOf } from "../../../compiler/core/words.ts";
import {
  type Item,
  NO_SYMBOL,
  type Production,
  showItem,
  showRule,
} from "../../../compiler/languages/grammar/grammar.ts";
import type { LrState } from "../../../compiler/languages/grammar/lr/automaton.ts";
import { METHOD_TITLES } from "../../../compiler/languages/grammar/lr/table.explain.ts";
import type { LrTable, TableEvent } from "../../../compiler/languages/grammar/lr/table.ts";
import type { CompilerQueries } from "../../driver.ts";
import { type Question, setQuestion, type Universe } from "../question.ts";
import { whyNotFollow } from "./follow.ts";
import { lrStateNamed, stateFigure } from "./items.ts";
import { forCell, llClashReason } from "./ll-cell.ts";
import { rulesIn, unwrapped } from "./reading.ts";
import { builtBy, nonterminalsOf, rulesFigure, spoken, symbolNamed, tokensOf } from "./subject.ts";

/** A rule stands for reducing by it. */
type LrAction = "shift" | "accept" | Production;

/** One state's row, with the reasons for what it has and what it lacks. */
export class ActionRow {
  /** The items that call for a reduction. */
  readonly finished: readonly Item[];

  private constructor(
    private readonly table: LrTable,
    private readonly state: LrState,
    /** By token, the words of each step in which precedence took an action away. */
    private readonly settled: ReadonlyMap<number, string>,
  ) {
    const [wrapper] = table.automaton.sets.grammar.rules;
    this.finished = state.entries
      .map(({ item }) => item)
      .filter(({ next, rule }) => next === NO_SYMBOL && rule !== wrapper);
  }

  static async of(compiler: CompilerQueries, table: LrTable, state: LrState): Promise<ActionRow> {
    const settled = new Map<number, string>();
    for (const step of await compiler.stepsOf("table")) {
      const event = step.event as TableEvent;
      if (event.kind === "precedence" && event.states[0] === state.id) settled.set(event.token, wordsOf(step));
    }
    return new ActionRow(table, state, settled);
  }

  actionsOn(token: number): LrAction[] {
    const { shift = null, reduces = [], isError } = this.table.rows[this.state.id].get(token) ?? {};
    return isError ? [] : [...(shift === null ? [] : [shift === "accept" ? shift : ("shift" as const)]), ...reduces];
  }

  /** Why the cell has this action, or why it has not. */
  reason(token: number, action: LrAction): string {
    const { grammar } = this.table.automaton.sets;
    const [{ id, entries }, name] = [this.state, spoken(grammar, token)];
    const isThere = this.actionsOn(token).includes(action);
    if (action === "accept") {
      const whole = showItem(grammar, grammar.rules[0].items[1]);
      if (isThere) return `${whole} is finished and the input has ended, so it accepts.`;
      if (token !== grammar.end)
        return `The parser accepts only at the end of the input, and ${name} is still to read.`;
      return `Accepting needs the item ${whole}, which state ${id} does not have.`;
    }
    if (action !== "shift") return this.reductionReason(token, action, isThere);
    const caller = entries.find(({ item }) => item.next === token);
    if (!caller) return `No item of state ${id} has its dot just before ${name}, so it cannot shift that.`;
    const words = `${showItem(grammar, caller.item)} has its dot before ${name}, so it shifts.`;
    return isThere ? words : (this.settled.get(token) ?? words);
  }

  /** The same for reducing by any rule. */
  reducing(token: number): string {
    const rule = this.actionsOn(token).find((action) => typeof action !== "string") ?? this.finished[0]?.rule;
    const [{ item }] = this.state.kernel;
    if (rule || (item.rule.number === 0 && item.next === NO_SYMBOL)) return this.reason(token, rule ?? item.rule);
    return `No item of state ${this.state.id} has its dot at the end, so there is no right side to reduce.`;
  }

  /** All that the cell has, with the reasons. */
  summary(token: number): string {
    const reasons = this.actionsOn(token).map((action) => this.reason(token, action));
    const name = spoken(this.table.automaton.sets.grammar, token);
    return (
      this.settled.get(token) ??
      (reasons.slice(0, 2).join(" ") || `No dot stands before ${name}, and no item reduces on it.`)
    );
  }

  private reductionReason(token: number, rule: Production, isThere: boolean): string {
    const { method, automaton } = this.table;
    const { grammar, follow } = automaton.sets;
    const [name, left] = [spoken(grammar, token), grammar.names[rule.left]];
    const item = showItem(grammar, rule.items[rule.right.length]);
    const entry = this.state.entries.findLast((each) => each.item.rule === rule && each.item.next === NO_SYMBOL);
    if (!entry)
      return `To reduce by ${showRule(grammar, rule)}, state ${this.state.id} would need the finished item ${item}.`;
    if (rule === grammar.rules[0]) return `${item} is never reduced: at the end of the input, it accepts.`;
    if (method !== "lr0" && !follow[rule.left].has(token))
      return `${item} is finished, but ${name} is not in FOLLOW(${left}). ${whyNotFollow(automaton.sets, rule.left, token)}`;
    if (entry.lookahead && !entry.lookahead.has(token))
      return `${name} is in FOLLOW(${left}), but on no way into state ${this.state.id} can it come after this ${left}. So it is no lookahead of ${item}.`;
    const since = { lr0: "LR(0) reduces whatever comes next", slr: `${name} is in FOLLOW(${left})` };
    const words = `${item} is finished, and ${method === "lr0" || method === "slr" ? since[method] : `${name} is a lookahead of it`}.`;
    return isThere ? words : (this.settled.get(token) ?? words);
  }
}

/** Each action starts with its verb, or with the letter that a table has for it. */
const ACTION_START = /(?:\s*(?:[,;/]|\b(?:and|or)\b)\s*|\s+)(?=(?:shifts?|reduces?|accepts?|acc|[sr]\d+)\b)/i;

export async function lrAction(compiler: CompilerQueries, [number, next]: readonly string[]): Promise<Question> {
  const { table, grammar, state } = await lrStateNamed(compiler, number);
  const token = symbolNamed(grammar, next, tokensOf(grammar));
  const name = spoken(grammar, token);
  const row = await ActionRow.of(compiler, table, state);
  const show = (action: LrAction): string =>
    typeof action === "string" ? action : `reduce ${showRule(grammar, action)}`;
  const actions = new Map((["shift", "accept", ...grammar.rules] as const).map((action) => [show(action), action]));

  function actionIn(text: string): string {
    if (/^(s\d*|shifts?\b.*)$/i.test(text)) return "shift";
    if (/^acc(epts?)?$/i.test(text)) return "accept";
    const rest = /^(?:reduces?\b|r(?![a-z]))\s*(?:by\b|with\b)?\s*(.*)$/is.exec(text)?.[1];
    if (rest === undefined) return text;
    if (rest === "") return row.finished.length === 1 ? show(row.finished[0].rule) : "reduce";
    return `reduce ${rulesIn(grammar, rest).join(", ")}`;
  }
  const universe: Universe = {
    noun: "action",
    names: [...actions.keys(), ...(row.finished.length === 0 ? ["reduce"] : [])],
    read(answer) {
      const text = unwrapped(answer)
        .replace(/^\s*(?:it\s+)?(?:\{(.*)\}\s*$)?/is, "$1")
        .replace(/(?<=\w)\.$/, "")
        .trim();
      if (/^((an |a syntax |syntax )?err(or)?|rejects?|none|nothing|∅|)$/i.test(text)) return [];
      return (/^both$/i.test(text) ? ["shift", "reduce"] : text.split(ACTION_START)).map(actionIn);
    },
    whyUnknown: (text) =>
      text.startsWith("reduce")
        ? "Say by which rule of the grammar it reduces, as in: reduce A -> x y"
        : "The answer is shift, reduce and a rule, accept or error. For a conflict, give both actions.",
  };
  const right = row.actionsOn(token).map(show);
  const question = setQuestion(universe, right, {
    prompt: `What does the ${METHOD_TITLES[table.method]} table have for state ${number}, with ${name} next?`,
    hints: [`Is there an item with its dot just before ${name}? Is there a finished item, and does ${name} suit it?`],
    why: row.summary(token) + (right.length > 1 ? " That is a conflict." : ""),
    reason(text) {
      const action = actions.get(text);
      return action ? row.reason(token, action) : row.reducing(token);
    },
    pointer: (text) =>
      text === "shift"
        ? "Look at what stands just after each dot."
        : `Look for an item with its dot at the very end. Does ${name} suit it?`,
  });
  const solution = right.join(" and ") || "error";
  const tempting = [
    "shift",
    "accept",
    "error",
    ...(row.finished.length > 0 ? row.finished.map(({ rule }) => show(rule)) : ["reduce"]),
  ];
  const likelyWrong = tempting.filter((text) => text !== solution);
  return {
    ...question,
    form: "shift, reduce RULE, accept, error, or several",
    solution,
    whyWrong: forCell(question, universe, "It is no error."),
    wrongAnswer: likelyWrong[0],
    likelyWrong,
    figure: stateFigure(grammar, `state ${number}`, state.entries),
  };
}

export async function reducesOn(compiler: CompilerQueries, [number]: readonly string[]): Promise<Question> {
  const { table, grammar, state } = await lrStateNamed(compiler, number);
  const row = await ActionRow.of(compiler, table, state);
  const universe = tokensOf(grammar);
  const right = universe.names.filter((_, token) => row.actionsOn(token).some((action) => typeof action !== "string"));
  const left = grammar.names[(row.finished[0] ?? state.kernel[0].item).rule.left];
  const rule =
    {
      lr0: "LR(0) does not look at the next token before it reduces.",
      slr: `It reduces on all of FOLLOW(${left}). What comes after ${left} in the rules? Can ${left} end a rule, or the input?`,
    }[table.method as string] ??
    "Go back to where the dot of the finished item set out. What can follow its left side there?";
  const reason = (name: string): string => row.reducing(symbolNamed(grammar, name));
  const question = setQuestion(universe, right, {
    prompt: `On which tokens does state ${number} reduce, in the ${METHOD_TITLES[table.method]} table?`,
    hints: [rule],
    why: reason(right.at(-1) ?? "$"),
    reason,
    pointer: () => rule,
  });
  return { ...question, figure: stateFigure(grammar, `state ${number}`, state.entries) };
}

/** The row is a state of an LR table, or a nonterminal of an LL(1) table. */
export async function conflictingTokens(compiler: CompilerQueries, [place]: readonly string[]): Promise<Question> {
  const { sets, ll } = await builtBy(compiler, "table");
  const { grammar } = sets;
  const universe = tokensOf(grammar);
  function ask(
    where: string,
    hint: string,
    countOn: (token: number) => number,
    why: (token: number) => string,
  ): Question {
    const right = universe.names.filter((_, token) => countOn(token) > 1);
    const reason = (name: string): string => why(symbolNamed(grammar, name));
    return setQuestion(universe, right, {
      prompt: `On which tokens does ${where} have a conflict?`,
      hints: [hint],
      why:
        right.length > 0
          ? `${reason(right[0])}${right.length > 1 ? ` In all there are conflicts on ${setOf(right)}.` : ""}`
          : "Each token has one entry at most.",
      reason,
      pointer: () => hint,
    });
  }
  if (ll) {
    const symbol = symbolNamed(grammar, place, nonterminalsOf(grammar));
    const question = ask(
      `row ${place} of the LL(1) table`,
      `List the tokens for each rule of ${place}: what it can start with and, if it can be empty, FOLLOW(${place}).`,
      (token) => ll.rows[symbol].get(token)?.length ?? 0,
      (token) => llClashReason(ll, symbol, token),
    );
    return { ...question, figure: rulesFigure(grammar) };
  }
  const { table, state } = await lrStateNamed(compiler, place);
  const row = await ActionRow.of(compiler, table, state);
  const question = ask(
    `state ${place} of the ${METHOD_TITLES[table.method]} table`,
    "List the tokens that stand just after a dot, and those on which each finished item reduces. Which come twice?",
    (token) => row.actionsOn(token).length,
    (token) => `${row.summary(token)}${row.actionsOn(token).length === 1 ? " It has no other action there." : ""}`,
  );
  return { ...question, figure: stateFigure(grammar, `state ${place}`, state.entries) };
}
