import type { Guide, StateTable } from "../../core/step.ts";
import { counted, listOf, shortened } from "../../core/words.ts";
import { showCharacter } from "./characters.ts";
import type { Lexeme, MatchEvent, Matching } from "./match.ts";

export function showText(characters: Iterable<string>): string {
  return Array.from(characters, (character) => showCharacter(character.codePointAt(0) ?? 0)).join("");
}

export function showLexeme({ name, text }: Lexeme): string {
  return `${name}(${shortened(showText(text), 24)})`;
}

function whyStopped(state: number, at: number, { minimal, text }: Matching): string {
  if (minimal.length === 0) return "The language is empty";
  const { name } = minimal[state];
  return at < text.length
    ? `${name} has no move on ${showText(text[at])}, character ${at + 1}`
    : `The text ends in ${name}`;
}

function stateOf({ patterns, text, start, at, longest, tokens }: Matching): StateTable[] {
  const part = (from: number, to?: number): string[] =>
    text.slice(from, to).length > 0 ? [showText(text.slice(from, to))] : [];
  const places = [
    { title: "read", items: part(start, at) },
    { title: "unread", items: part(at) },
  ];
  if (!patterns.isScanner) return places;
  const best = longest && {
    name: patterns.list[longest.accepts[0]].name,
    text: text.slice(start, longest.end).join(""),
  };
  return [
    ...places,
    { title: "longest match", items: best ? [showLexeme(best)] : [] },
    { title: "tokens", items: tokens.map(showLexeme) },
  ];
}

export const matchGuide: Guide<MatchEvent, Matching> = {
  title: "Running the DFA",
  pseudocode: `
    begin in the start state                  @begin-text
    while there is a move on the next symbol:
      take it, and note where a state accepts @advance
    a scanner: go back to the last such place,
      make its token, and begin again         @token
    accept, if that uses up the text          @accept
    else reject                               @reject`,
  words: {
    "begin-text": (_, { minimal }) =>
      minimal.length > 0
        ? `The DFA begins in its start state, ${minimal[0].name}.`
        : "The DFA has no state to begin in.",
    advance({ states: [from, to] }, { minimal, patterns, text, at }) {
      const { name, accepts } = minimal[to];
      const matched = patterns.isScanner ? `: the longest match so far is ${patterns.list[accepts[0]]?.name}` : "";
      return `On ${showText(text[at - 1])}, ${minimal[from].name} goes to ${name}${accepts.length > 0 ? `, which accepts${matched}` : ""}.`;
    },
    token({ states: [state], accepts, stop }, run) {
      const back =
        stop > run.at ? ` It does not accept, so the scanner backs up ${counted(stop - run.at, "character")}.` : "";
      const [winner, ...losers] = new Set(accepts.map((index) => run.patterns.list[index].name));
      const tie = losers.length > 0 ? ` ${listOf(losers)} would match it too, but ${winner} is listed first.` : "";
      return `${whyStopped(state, stop, run)}.${back} The longest match is ${showLexeme(run.tokens[run.tokens.length - 1])}.${tie}`;
    },
    accept: ({ states: [state] }, run) =>
      run.patterns.isScanner
        ? `Accepted, as ${counted(run.tokens.length, "token")}: ${listOf(run.tokens.map(showLexeme), "none")}.`
        : `Accepted. ${whyStopped(state, run.at, run)}, an accepting state.`,
    reject({ states: [state] }, run) {
      const stopped = `Rejected. ${whyStopped(state, run.at, run)}`;
      if (run.patterns.isScanner) return `${stopped}, and no rule matches any text from character ${run.start + 1} on.`;
      return `${stopped}${run.at === run.text.length && run.minimal.length > 0 ? ", which does not accept" : ""}.`;
    },
  },
  state: stateOf,
};
