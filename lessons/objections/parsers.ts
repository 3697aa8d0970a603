// What the LL(1) and LR parsers have against a wrong guess at their next move, under `:parse`.
import { counted } from "../../compiler/core/words.ts";
import { isToken, NO_SYMBOL } from "../../compiler/languages/grammar/grammar.ts";
import { tokenAt } from "../../compiler/languages/grammar/input.ts";
import { llParseGuide } from "../../compiler/languages/grammar/ll/parse.explain.ts";
import type { LlParseEvent, LlParsing } from "../../compiler/languages/grammar/ll/parse.ts";
import { lrParseGuide } from "../../compiler/languages/grammar/lr/parse.explain.ts";
import type { LrParseEvent, LrParsing } from "../../compiler/languages/grammar/lr/parse.ts";
import { ActionRow } from "../questions/grammar/actions.ts";
import { spoken } from "../questions/grammar/subject.ts";
import { type Guess, objectionsOf } from "./objection.ts";

/** The parser has made its move by now, so what it saw is worked back from the event. */
function againstLlMove(event: LlParseEvent, { table, input, at, stack }: LlParsing, guess: Guess): string | null {
  const { grammar } = input;
  const top = event.kind === "match" ? event.token : event.kind === "expand" ? event.rule.left : stack.at(-1)?.symbol;
  const token = event.kind === "match" ? event.token : tokenAt(input, at);
  const next = token === NO_SYMBOL ? input.words[at] : spoken(grammar, token);
  if (guess.about !== "next" || guess.given === event.kind) return null;
  if (top === undefined) {
    if (guess.given === "accept") return `The stack is used up, but ${next} is still to be read.`;
    return guess.given === "reject"
      ? "The stack is used up, and no token is left over."
      : "No symbol is left on the stack.";
  }
  const name = spoken(grammar, top);
  switch (guess.given) {
    case "accept":
      return `${name} is still on the stack, and the parser accepts only once that is used up.`;
    case "match":
      if (isToken(grammar, top)) return `${name} is on top of the stack, but ${next} is next in the input.`;
      return `${name} is on top of the stack. It is a nonterminal, and only a token can match the input.`;
    case "expand":
      if (isToken(grammar, top)) return `${name} is on top of the stack. It is a token, and has no rules to expand by.`;
      return table.rows[top].has(token) ? null : `Row ${name} of the table has no rule under ${next}.`;
    case "reject":
      if (isToken(grammar, top)) return `Nothing is wrong so far: the stack calls for ${name}, and the input has it.`;
      return `Nothing is wrong so far: the cell in row ${name} under ${next} is not empty.`;
    default:
      return null;
  }
}

export const LL_PARSE_OBJECTIONS = objectionsOf([llParseGuide], {
  match: againstLlMove,
  expand: againstLlMove,
  accept: againstLlMove,
  reject: againstLlMove,
});

async function againstLrMove(
  event: LrParseEvent,
  { table, input, at }: LrParsing,
  guess: Guess,
): Promise<string | null> {
  const { about, given, compiler } = guess;
  const place = event.kind === "shift" ? at - 1 : at;
  const token = tokenAt(input, place);
  if (about !== "next" || given === event.kind || (event.kind === "reject" && event.isEndless)) return null;
  if (token === NO_SYMBOL) return `${input.words[place]} is no token of this grammar, so no state has an action on it.`;
  const row = await ActionRow.of(compiler, table, table.automaton.states[event.from]);
  const actions = row.actionsOn(token);
  switch (given) {
    case "shift":
    case "accept":
      return row.reason(token, given);
    case "reduce":
      return actions.length > 1
        ? `${row.reducing(token)} But the cell has a conflict, and reducing loses.`
        : row.reducing(token);
    case "reject":
      return `Nothing is wrong so far: state ${event.from} has an action on ${spoken(input.grammar, token)}.`;
    default:
      return null;
  }
}

/** Against a wrong guess at the state that a reduction pushes. */
function againstGoto({ rule, from }: LrParseEvent & { kind: "reduce" }, parsing: LrParsing, given: string): string {
  const { sets, states } = parsing.table.automaton;
  const { names } = sets.grammar;
  const state = states.find(({ id }) => String(id) === given);
  if (!state) return `There is no state ${given}.`;
  const [left, popped] = [names[rule.left], counted(rule.right.length, "symbol")];
  const uncovered = `Reducing pops ${popped}, which leaves state ${parsing.states.at(-2)} on top.`;
  const source = states.find(({ moves }) => moves.get(rule.left) === state.id);
  if (source) return `${left} leads to ${given} from state ${source.id}. ${uncovered}`;
  const entry = state.id === 0 ? "is only the start" : `is entered on ${names[state.path[state.path.length - 1]]}`;
  return `State ${given} ${entry}, but state ${from} reduces to ${left}, and that is what is pushed. ${uncovered}`;
}

export const LR_PARSE_OBJECTIONS = objectionsOf([lrParseGuide], {
  shift: againstLrMove,
  reduce: (event, parsing, guess) =>
    guess.about === "states.0" ? againstGoto(event, parsing, guess.given) : againstLrMove(event, parsing, guess),
  accept: againstLrMove,
  reject: againstLrMove,
});
