// Questions about LR item sets: what the closure adds to a kernel, and the kernel that a symbol leads to.
import { UserError } from "../../../compiler/core/errors.ts";
import { present } from "../../../compiler/core/invariant.ts";
import { listOf, setOf } from "../../../compiler/core/words.ts";
import { type Grammar, type Item, showItem } from "../../../compiler/languages/grammar/grammar.ts";
import type { Entry, LrState } from "../../../compiler/languages/grammar/lr/automaton.ts";
import type { LrTable } from "../../../compiler/languages/grammar/lr/table.ts";
import type { CompilerQueries } from "../../driver.ts";
import { memberOf, type Question, setQuestion, type Universe } from "../question.ts";
import { allItems, itemsIn } from "./reading.ts";
import { builtBy, type QuestionFigure, rulesFigure, spoken, symbolNamed } from "./subject.ts";

const ITEMS_FORM = "items such as A -> x . y, with commas between";
/** A large grammar has too many wrong items to try each. */
const MOST_TRIED = 40;

interface StateInTable {
  readonly table: LrTable;
  readonly grammar: Grammar;
  readonly state: LrState;
}

export async function lrStateNamed(compiler: CompilerQueries, number: string): Promise<StateInTable> {
  const { sets, lr } = await builtBy(compiler, "table");
  if (!lr) throw new UserError("an LL(1) parser has no states: :set parser slr, or another LR method, first");
  const { states } = lr.automaton;
  const state = states[Number(memberOf({ noun: "state", names: states.map(({ id }) => String(id)) }, number))];
  return { table: lr, grammar: sets.grammar, state };
}

function showAll(grammar: Grammar, entries: readonly Entry[]): string[] {
  return entries.map(({ item }) => showItem(grammar, item));
}

/** It has no lookaheads and no edges, which would answer most questions. */
export function stateFigure(grammar: Grammar, title: string, entries: readonly Entry[]): QuestionFigure {
  const rules = rulesFigure(grammar).lines.map((text) => `  ${text}`);
  return { title, lines: [...showAll(grammar, entries), "", "the grammar:", ...rules] };
}

/** Those that are `implied` may be named or left out. */
function itemsOf(grammar: Grammar, implied: readonly string[]): Universe {
  return {
    noun: "item",
    names: allItems(grammar).filter((text) => !implied.includes(text)),
    read: (answer) => itemsIn(grammar, answer).filter((text) => !implied.includes(text)),
    whyUnknown: (text) => `"${text}" is no item here. Write a whole rule of the grammar with one dot in it: A -> x . y`,
  };
}

function itemShown(grammar: Grammar, text: string): Item {
  const item = grammar.rules.flatMap(({ items }) => items).find((each) => showItem(grammar, each) === text);
  return present(item, `item ${text}`);
}

function withFigure(question: Question, figure: QuestionFigure): Question {
  return { ...question, form: ITEMS_FORM, likelyWrong: question.likelyWrong?.slice(0, MOST_TRIED), figure };
}

export async function closureOfKernel(compiler: CompilerQueries, [number]: readonly string[]): Promise<Question> {
  const { grammar, state } = await lrStateNamed(compiler, number);
  const { kernel, entries } = state;
  const added = entries.slice(kernel.length);
  const callerOf = (symbol: number): Item | undefined => entries.find(({ item }) => item.next === symbol)?.item;

  function reason(text: string): string {
    const { rule, dot } = itemShown(grammar, text);
    const [left, caller] = [grammar.names[rule.left], callerOf(rule.left)];
    if (dot > 0)
      return `In ${text}, something is read already. The closure reads nothing: its dots are at the far left.`;
    if (caller) return `${showItem(grammar, caller)} has its dot before ${left}, so ${text} joins.`;
    const later = entries.find(({ item }) => item.rule.right.indexOf(rule.left, item.dot) >= 0);
    const remark = later ? ` In ${showItem(grammar, later.item)}, another symbol comes first.` : "";
    return `${text} would need an item with its dot just before ${left}, and there is none.${remark}`;
  }
  function pointer(text: string): string {
    const caller = present(callerOf(itemShown(grammar, text).rule.left), "item that calls for a rule");
    const which = kernel.some(({ item }) => item === caller) ? showItem(grammar, caller) : "An item that is added";
    return `${which} has its dot before ${grammar.names[caller.next]}. Have you got all the rules of that?`;
  }
  const heads = new Set(added.map(({ item }) => grammar.names[item.rule.left]));
  const question = setQuestion(itemsOf(grammar, showAll(grammar, kernel)), showAll(grammar, added), {
    prompt: `Which items does the closure add to state ${number}?`,
    hints: ["Where a dot stands before a nonterminal, add its rules with the dot in front. Do the same for those."],
    why:
      heads.size > 0
        ? `A dot stands before ${listOf(heads)}, so the closure adds ${setOf(showAll(grammar, added.slice(0, 5)))}${added.length > 5 ? " and more" : ""}.`
        : "No dot stands before a nonterminal.",
    reason,
    pointer,
  });
  return withFigure(question, stateFigure(grammar, `the kernel of state ${number}`, kernel));
}

export async function gotoKernel(compiler: CompilerQueries, [number, next]: readonly string[]): Promise<Question> {
  const { table, grammar, state } = await lrStateNamed(compiler, number);
  const symbol = symbolNamed(grammar, next);
  const name = spoken(grammar, symbol);
  const target: LrState | undefined = table.automaton.states[state.moves.get(symbol) ?? -1];
  const { kernel = [], entries = [] } = target ?? {};
  const holds = (item: Item): boolean => state.entries.some((entry) => entry.item === item);

  function reason(text: string): string {
    const item = itemShown(grammar, text);
    const before = item.rule.items[item.dot - 1];
    if (before?.next === symbol) {
      const old = showItem(grammar, before);
      return holds(before)
        ? `State ${number} has ${old}, and moving that dot over ${name} gives ${text}.`
        : `${text} would come from ${old}, which state ${number} does not have.`;
    }
    if (holds(item) && item.next === symbol) return `${text} is as it was: its dot has yet to move over ${name}.`;
    return `In ${text}, the dot has not just passed ${name}. Only items with the dot before ${name} go on, by one symbol.`;
  }
  const right = showAll(grammar, kernel);
  const question = setQuestion(itemsOf(grammar, showAll(grammar, entries.slice(kernel.length))), right, {
    prompt: `State ${number} moves on ${name}. Which items form the kernel that it gets to?`,
    hints: [`Take the items with the dot just before ${name}, and move the dot over it.`],
    why: target
      ? `Moving the dot over ${name} gives ${listOf(right)}. That is state ${target.id}${target === state ? " itself" : ""}.`
      : `No dot stands before ${name}, so there is no such move.`,
    reason,
    pointer: () => `Every item with its dot just before ${name} goes on, whether of the kernel or of the closure.`,
  });
  return withFigure(question, stateFigure(grammar, `state ${number}`, state.entries));
}
