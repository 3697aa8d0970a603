// Questions about a text: whether an expression matches it, and which tokens a scanner makes of it.
import { UserError } from "../../../compiler/core/errors.ts";
import { counted, listOf, shortened } from "../../../compiler/core/words.ts";
import { showLexeme, showText } from "../../../compiler/languages/regex/match.explain.ts";
import type { Lexeme, Matching } from "../../../compiler/languages/regex/match.ts";
import { epsilonClosure } from "../../../compiler/languages/regex/subsets.ts";
import type { CompilerQueries } from "../../driver.ts";
import { type Question, truthKey } from "../question.ts";
import { nameMeantBy, namesIn } from "../reading.ts";
import { type Automata, automataOf, edgeLines, patternLines, shortestText } from "./automata.ts";
import { readingEdge } from "./states.ts";

const EDGES_SHOWN = 8;
const TEXT_SHOWN = 30;

function quoted(text: Iterable<string>): string {
  return `"${shortened(showText(text), TEXT_SHOWN)}"`;
}

/** The states of the DFA after none of the text, after its first character, and so on as far as it has moves. */
function runOn({ patterns, dfa }: Automata, text: readonly string[]): number[] {
  const states = [0];
  for (const character of text) {
    const next = dfa[states[states.length - 1]].moves.get(patterns.alphabet.classOf(character.codePointAt(0) ?? 0));
    if (next === undefined) break;
    states.push(next);
  }
  return states;
}

/** One way through the NFA, found backwards from its accepting state. */
function whyAccepted({ nfa, dfa }: Automata, text: readonly string[], states: readonly number[]): string {
  const accepting = nfa.findIndex(({ accepts }) => accepts !== null);
  if (text.length === 0) return `ε-edges alone lead from 0 to ${accepting}, the NFA's accepting state.`;
  const edges: string[] = [];
  for (let [k, goal] = [text.length, accepting]; k > 0; k--) {
    const leadsOn = (state: number): boolean => epsilonClosure(nfa, [state]).includes(goal);
    const to = dfa[states[k]].members.find((state) => readingEdge(nfa, state) && leadsOn(state)) ?? 0;
    goal = readingEdge(nfa, to)?.from ?? 0;
    edges.unshift(`${goal} ─${showText(text[k - 1])}▸ ${to}`);
  }
  const way = edges.length > EDGES_SHOWN ? [...edges.slice(0, EDGES_SHOWN), "…"] : edges;
  return `The NFA reads it by ${way.join(", ")}. With ε-edges where needed, that leads from 0 to ${accepting}, which accepts.`;
}

function whyRejected({ patterns, dfa }: Automata, text: readonly string[], states: readonly number[]): string {
  const [read, last] = [states.length - 1, states[states.length - 1]];
  if (read < text.length) {
    const moves = [...dfa[last].moves.keys()];
    const place = read > 0 ? `After ${quoted(text.slice(0, read))}` : "At the start";
    return `${place}, ${moves.length > 0 ? `only ${patterns.alphabet.show(moves)}` : "nothing more"} can come, so ${showText(text[read])} cannot.`;
  }
  const rest = shortestText(patterns, dfa, [last], ([state]) => dfa[state]?.accepts.length > 0);
  if (!rest) return "No match starts with that text.";
  return `The text ends too soon: the shortest match that starts with it is ${quoted([...text, ...rest.text])}.`;
}

export async function accepts(compiler: CompilerQueries, [typed]: readonly string[]): Promise<Question> {
  const automata = await automataOf(compiler);
  const { patterns, nfa, dfa } = automata;
  if (patterns.isScanner) throw new UserError("this file is a scanner, so ask for the tokens of a text");
  const text = typed === "ε" ? [] : [...typed];
  const states = runOn(automata, text);
  const isAccepted = states.length > text.length && dfa[states[text.length]].accepts.length > 0;
  const why = (isAccepted ? whyAccepted : whyRejected)(automata, text, states);
  return {
    ...truthKey(isAccepted, why),
    prompt: `Does the expression match ${text.length > 0 ? `all of "${showText(text)}"` : "the empty text"}?`,
    hints: ["Go through the text from the left, and keep track of every place in the expression where you could be."],
    why,
    figure: { title: "expression and NFA", lines: [...patternLines(patterns), "", ...edgeLines(nfa)] },
  };
}

/** Why a rule does not make the token at the start of `rest`, which is `lexeme`. */
function whyNotToken(automata: Automata, name: string, rest: readonly string[], lexeme: Lexeme): string {
  const { patterns, dfa } = automata;
  const length = runOn(automata, rest).findLastIndex((state) =>
    dfa[state].accepts.some((index) => patterns.list[index].name === name),
  );
  if (length <= 0) return `${name} matches nothing at the start of ${quoted(rest)}.`;
  const match = quoted(rest.slice(0, length));
  if (length < [...lexeme.text].length)
    return `At the start of ${quoted(rest)}, ${name} matches only ${match}, and another rule matches more.`;
  return `${name} matches ${match}, but so does a rule that is listed before it.`;
}

export async function tokensOfText(compiler: CompilerQueries, [typed]: readonly string[]): Promise<Question> {
  const automata = await automataOf(compiler);
  const { form, patterns } = automata;
  if (!patterns.isScanner)
    throw new UserError("tokens come from a scanner, with a name and an expression on each line");
  const { accepted, verdict, steps } = form.recognize(typed);
  if (!accepted) throw new UserError(`the scanner must accept the text. ${verdict}`);
  const { text, tokens } = [...steps()][0].state as Matching;
  const right = tokens.map(({ name }) => name);
  const universe = { noun: "token", names: [...new Set(patterns.list.map(({ name }) => name))] };
  // A name may have its text after it, as the debugger shows it.
  const read = (answer: string): string[] =>
    namesIn(answer.replace(/(?<=\w)\(\S*?\)+(?=[\s,.]|$)/g, "")).map((word) => nameMeantBy(word, universe));
  const agreed = (given: readonly string[]): number => [...right, null].findIndex((name, k) => name !== given[k]);

  function formatError(answer: string): string | null {
    const unknown = read(answer).find((name) => !universe.names.includes(name));
    return unknown === undefined
      ? null
      : `"${unknown}" names no rule. Give the tokens by name: ${listOf(universe.names)}.`;
  }
  function whyWrong(answer: string): string | null {
    const given = read(answer);
    const k = agreed(given);
    if (k === right.length)
      return given.length === k
        ? null
        : `Nothing is left for token ${k + 1}: the longest matches use the text up sooner.`;
    const rest = text.slice(tokens.slice(0, k).flatMap((token) => [...token.text]).length);
    if (k === given.length) return `After ${counted(k, "token")}, ${quoted(rest)} is still to be scanned.`;
    return `Token ${k + 1} is not ${given[k]}. ${whyNotToken(automata, given[k], rest, tokens[k])}`;
  }
  const swapped = right.flatMap((name, k) =>
    universe.names.filter((other) => other !== name).map((other) => right.with(k, other)),
  );
  return {
    prompt: `Which tokens does the scanner make of "${showText(text)}"?`,
    hints: [
      "At each place, try every rule. The longest match wins, and in a tie the rule that is listed first.",
      `There ${right.length === 1 ? "is" : "are"} ${counted(right.length, "token")}.`,
    ],
    why: `The tokens are ${listOf(tokens.map(showLexeme), "none")}.`,
    form: "the tokens' names in order, with spaces between",
    solution: right.join(" ") || "none",
    wrongAnswer: [...right, universe.names[0]].join(" "),
    likelyWrong: [...swapped, ...(right.length > 1 ? [right.slice(0, -1)] : [])].map((names) => names.join(" ")),
    amount: right.length,
    canonical: (answer) => read(answer).join(" "),
    credit: (answer) => agreed(read(answer)) / Math.max(right.length, read(answer).length, 1),
    formatError,
    whyWrong: (answer) => formatError(answer) ?? whyWrong(answer),
    figure: { title: "scanner", lines: patternLines(patterns) },
  };
}
