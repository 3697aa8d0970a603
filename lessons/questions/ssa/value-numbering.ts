// Questions about what value numbering down the dominator tree finds in the end.
import { UserError } from "../../../compiler/core/errors.ts";
import { listOf } from "../../../compiler/core/words.ts";
import type { CompilerQueries } from "../../driver.ts";
import { memberOf, nameKey, type Question, respelled, setQuestion } from "../question.ts";
import { definitionNamed, ssaCodeOf, valueUniverse } from "./ssa-values.ts";
import { ValueNumbers } from "./value-numbers.ts";

const FROM_THE_TOP =
  "Go down from the entry. In each line, put the operands' numbers in place of their names, and then look for the same in a line that is sure to have run.";

function pointerTo({ fn }: ValueNumbers, name: string): string {
  const block = definitionNamed(fn, name)?.block;
  return block
    ? `Go through ${block.label} again, with each operand's number in place of its name.`
    : "A parameter has a number too.";
}

export function valueNumber(compiler: CompilerQueries, [name]: readonly string[]): Question {
  const numbers = new ValueNumbers(ssaCodeOf(compiler));
  const universe = valueUniverse(numbers.fn);
  const right = numbers.numberOf(memberOf(universe, name));
  if (!universe.names.includes(right))
    throw new UserError(`the number of ${name} is no value, but the constant ${right}`);
  return {
    ...nameKey(universe, right, (other) => numbers.whyNotNumber(name, other)),
    prompt: `Which name is the value number of ${name}? It may be its own.`,
    hints: [FROM_THE_TOP],
    why: numbers.reasonFor(name),
  };
}

export function sameNumber(compiler: CompilerQueries, [name]: readonly string[]): Question {
  const numbers = new ValueNumbers(ssaCodeOf(compiler));
  const universe = valueUniverse(numbers.fn);
  const number = numbers.numberOf(memberOf(universe, name));
  const right = universe.names.filter((other) => other !== name && numbers.numberOf(other) === number);
  function reason(other: string): string {
    if (!right.includes(other)) return numbers.whyDistinct(name, other);
    return numbers.reasonFor(other === number ? name : other);
  }
  const question = setQuestion(universe, right, {
    reason,
    pointer: (other) => pointerTo(numbers, other),
    prompt: `Which other values get the same number as ${name}?`,
    hints: [FROM_THE_TOP],
    why: right.length > 0 ? reason(right[right.length - 1]) : numbers.reasonFor(name),
  });
  return ignoring(name, question);
}

/** A value does have its own number, so to name it as well is no mistake. */
function ignoring(name: string, question: Question): Question {
  const namesGiven = (answer: string): string[] => question.canonical?.(answer).split(" ") ?? [];
  const without = (answer: string): string =>
    `{${namesGiven(answer)
      .filter((each) => each !== name)
      .join(" ")}}`;
  const likelyWrong = question.likelyWrong?.filter((answer) => !namesGiven(answer).includes(name)) ?? [];
  return { ...respelled(question, without), wrongAnswer: likelyWrong[0] ?? question.wrongAnswer, likelyWrong };
}

export function redundant(compiler: CompilerQueries): Question {
  const numbers = new ValueNumbers(ssaCodeOf(compiler));
  const universe = valueUniverse(numbers.fn);
  const right = universe.names.filter((name) => numbers.numberOf(name) !== name);
  const replacements = right.map((name) => `${numbers.numberOf(name)} replaces ${name}`);
  return setQuestion(universe, right, {
    reason: (name) => numbers.reasonFor(name),
    pointer: (name) => pointerTo(numbers, name),
    prompt: "Which values are redundant, and deleted? Copies count.",
    hints: [FROM_THE_TOP],
    why: `${listOf(replacements, "No line repeats one that is sure to have run")}.`,
  });
}
