// Exercises on regular expressions: ε-closures, the subset construction, minimizing, and longest match.

import { Random } from "../../../compiler/core/random.ts";
import type { Source } from "../../../compiler/core/source.ts";
import type { Lexeme } from "../../../compiler/languages/regex/match.ts";
import { epsilonClosure } from "../../../compiler/languages/regex/subsets.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { type Automata, automataIn, edgeLines, sampleOf } from "../../questions/regex/automata.ts";
import { type Difficulty, type Drill, PANE_ROWS, type Topic } from "../topic.ts";

interface Expression {
  readonly text: string;
  readonly isChoice: boolean;
}

/** It has `count` letters, and repetitions up to `depth` deep, though none directly inside another. */
function expression(random: Random, letters: string, count: number, depth: number, mayRepeat = true): Expression {
  if (mayRepeat && depth > 0 && count < 4 && random.below(5) < 2) {
    const { text } = expression(random, letters, count, depth - 1, false);
    return { text: (count > 1 ? `(${text})` : text) + random.pick([..."***+?"]), isChoice: false };
  }
  if (count === 1) return { text: random.pick([...letters]), isChoice: false };
  const first = 1 + random.below(count - 1);
  const parts = [first, count - first].map((size) => expression(random, letters, size, depth));
  if (random.below(3) === 0 && parts[0].text !== parts[1].text)
    return { text: parts.map(({ text }) => text).join("|"), isChoice: true };
  return { text: parts.map(({ text, isChoice }) => (isChoice ? `(${text})` : text)).join(""), isChoice: false };
}

function invent(random: Random, level: Difficulty): Source {
  const isScanner = level > 1 && random.below(3) === 0;
  const text = isScanner
    ? [..."XYZ"].map((name) => `${name} ${expression(random, "ab", 1 + random.below(level), 1).text}\n`).join("")
    : `${expression(random, level > 2 ? "abc" : "ab", [3, 4, 6][level - 1], level > 2 ? 2 : 1).text}\n`;
  return /[*+]/.test(text) ? { path: "practice.regex", text } : invent(random, level);
}

/** Characters that a question's line keeps as they are. */
function isPlain(character: string): boolean {
  return /^[!#-.0-~]$/.test(character);
}

const TEXTS_TRIED = 12;

/** Random walks through the DFA. They depend on it alone, so that a file always gives the same texts. */
function textsFor({ patterns, minimal }: Automata, length: number): string[] {
  const random = new Random(minimal.length, length);
  const movesFrom = (state: number): [number, number][] =>
    [...(minimal[state]?.moves ?? [])].filter(([on]) => isPlain(sampleOf(patterns, on)));
  const texts = Array.from({ length: TEXTS_TRIED }, () => {
    let [text, state] = ["", 0];
    while (text.length < length) {
      const endsToken = patterns.isScanner && minimal[state]?.accepts.length > 0 && random.below(2) === 0;
      const moves = movesFrom(endsToken || (patterns.isScanner && movesFrom(state).length === 0) ? 0 : state);
      if (moves.length === 0) break;
      const [on, to] = random.pick(moves);
      [text, state] = [text + sampleOf(patterns, on), to];
    }
    return text;
  });
  return [...new Set(texts)].filter((text) => text !== "");
}

function textDrills(automata: Automata, level: Difficulty): Drill[] {
  const { form, patterns } = automata;
  const texts = textsFor(automata, level + 3);
  if (patterns.isScanner) {
    const drills = texts.flatMap((text): Drill[] => {
      const { tokens } = form.recognize(text).details as { tokens: Lexeme[] | null };
      const kinds = new Set(tokens?.map(({ name }) => name));
      return tokens && kinds.size > 1 && tokens.length < text.length
        ? [{ question: `tokens ${text}`, size: tokens.length }]
        : [];
    });
    return drills.slice(0, 4);
  }
  const reversed = texts.map((text) => [...text].reverse().join(""));
  return [true, false].flatMap((wanted) => {
    const text = [...texts, ...reversed].find((each) => form.recognize(each).accepted === wanted);
    return text === undefined ? [] : { question: `accepts ${text}`, size: text.length, isEasy: text.length < 3 };
  });
}

/** The figure of a larger one is no use. */
const MOST_STATES = 60;

function drills(unit: Unit, _: string, level: Difficulty): Drill[] {
  const automata = automataIn(unit.own);
  if (!automata) return [];
  const { patterns, nfa, dfa, minimal } = automata;
  if (nfa.length > MOST_STATES || dfa.length > MOST_STATES) return textDrills(automata, level);
  const entered = [0, ...nfa.flatMap(({ edges }) => edges.flatMap(({ set, to }) => (set ? to : [])))];
  const closures = entered.map((state): Drill => {
    const size = epsilonClosure(nfa, [state]).length;
    return { question: `eps-closure ${state}`, size, isEasy: size < level + 2 };
  });
  const moves = dfa.flatMap(({ name, members, moves: own }) =>
    [...own].flatMap(([on, to]): Drill[] => {
      const [character, size] = [sampleOf(patterns, on), dfa[to].members.length];
      // The figure shows the set that the move starts from, which is the answer to a loop.
      const isEasy = size <= level || members.length < 2 || dfa[to].name === name;
      return isPlain(character) ? [{ question: `subset-move ${name} ${character}`, size, isEasy }] : [];
    }),
  );
  const merges = minimal
    .filter(({ members }) => level > 1 && members.length > 1)
    .map(({ name }): Drill => ({ question: `equivalent ${name}`, size: dfa.length, isEasy: minimal.length < 3 }));
  const texts = textDrills(automata, level);
  return [...closures, ...moves.slice(0, level + 2), ...merges, ...texts];
}

/** The rows of a figure that are not the automaton's. */
const MARGIN = 3;

export const SUBSETS: Topic = {
  aliases: ["regex", "nfa", "dfa", "scanning"],
  reminder:
    "The *ε-closure* of a state is all that ε-edges reach from it, itself included. A DFA state is a set of NFA states: read one character, then take the ε-closure. States *merge* if no text tells them apart. A scanner takes the longest match, then the first rule.",
  panes: "figure",
  place: "read",
  pass: "minimize",
  invent,
  fits(unit) {
    const automata = automataIn(unit.own);
    return !!automata && Math.max(edgeLines(automata.nfa).length, automata.dfa.length) + MARGIN <= PANE_ROWS;
  },
  drills,
};
