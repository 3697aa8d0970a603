// Questions that are answered with the letter of an option.
import { UserError } from "../../compiler/core/errors.ts";
import type { CompilerQueries } from "../driver.ts";
import { type AnswerKey, memberOf, type Question } from "./question.ts";
import { normalized } from "./reading.ts";

function lettersFor(options: readonly unknown[]): string[] {
  if (options.length < 2 || options.length > 9) throw new UserError("this question needs from 2 to 9 option lines");
  return options.map((_, index) => String.fromCharCode(97 + index));
}

/** "inner" means "The inner one", if no other option has that word. It never means "Not the inner one". */
function optionWithWords(options: readonly (readonly string[])[], given: string): number {
  const wordsOf = (text: string): string[] => normalized(text).match(/[\p{L}\d.]+/gu) ?? [];
  const isDenial = (words: readonly string[]): boolean => words.some((word) => /^(no|not|never|nothing)$/.test(word));
  const words = wordsOf(given);
  const fitting = options
    .map((texts) => wordsOf(texts[texts.length - 1]))
    .flatMap((own, k) => (words.every((word) => own.includes(word)) ? { k, own } : []));
  const isClear = given.length > 2 && fitting.length === 1 && isDenial(fitting[0].own) === isDenial(words);
  return isClear ? fitting[0].k : -1;
}

/** Each option is the texts that stand for it, apart from its letter. */
export function choiceKey(
  options: readonly (readonly string[])[],
  right: number,
  reason: (chosen: number) => string | Promise<string>,
): AnswerKey {
  const letters = lettersFor(options);
  function choiceIn(answer: string): number {
    const given = normalized(answer);
    const letter = given.replace(/^(?:option )?\(?(\w)\)?$/, "$1");
    if (letters.includes(letter)) return letters.indexOf(letter);
    const whole = options.findIndex((texts, k) =>
      texts.some((text) => [text, `${letters[k]}) ${text}`].map(normalized).includes(given)),
    );
    return whole >= 0 ? whole : optionWithWords(options, given);
  }
  const formatError = (answer: string): string | null =>
    choiceIn(answer) < 0 ? `The answer is one of the letters ${letters.join(", ")}.` : null;
  return {
    form: `${letters.slice(0, -1).join(", ")} or ${letters.at(-1)}`,
    solution: letters[right],
    wrongAnswer: letters[(right + 1) % letters.length],
    likelyWrong: letters.toSpliced(right, 1),
    canonical: (answer) => letters[choiceIn(answer)] ?? answer,
    formatError,
    whyWrong: (answer) => formatError(answer) ?? (choiceIn(answer) === right ? null : reason(choiceIn(answer))),
  };
}

/** The one kind whose answer the author gives, and not the compiler. */
export function choice(_: CompilerQueries, [letter]: readonly string[], options: readonly string[]): Question {
  const letters = lettersFor(options);
  const right = letters.indexOf(memberOf({ noun: "option", names: letters }, letter));
  const key = choiceKey(
    options.map((text) => [text]),
    right,
    (chosen) => `It is not ${letters[chosen]}.`,
  );
  const wrong = letters[(right + 1) % letters.length];
  return { ...key, prompt: null, choices: options, hints: [`It is not ${wrong}.`], why: options[right] };
}
