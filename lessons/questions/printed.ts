// The question what a program prints.
import { counted } from "../../compiler/core/words.ts";
import type { CompilerQueries } from "../driver.ts";
import { fieldOf } from "./events.ts";
import type { Question } from "./question.ts";
import { namesIn, numberIn } from "./reading.ts";

/** Numbers in one spelling, and words in lower case. */
function wordsIn(text: string): string[] {
  return namesIn(text.replace(/\bthen\b/gi, " ")).map((word) => String(numberIn(word) ?? word.toLowerCase()));
}

function differenceFrom(right: readonly string[], given: readonly string[]): string {
  const at = given.findIndex((word, index) => word !== right[index]);
  if (at < 0) return given.length === 0 ? "It does print something." : `It prints ${given.join(" ")}, and then more.`;
  const start = at > 0 ? `It does start with ${given.slice(0, at).join(" ")}, but ` : "";
  if (at >= right.length) return start ? `${start}nothing follows.` : "Nothing that prints is reached.";
  if (right.includes(given[at], at)) return `${start}${given[at]} comes later.`;
  const [said, printed] = [given[at], right[at]].map(numberIn);
  if (said === null || printed === null) return `${start}${given[at]} is not what comes next.`;
  if (said === -printed) return `${start}${said} has the wrong sign.`;
  return `${start}${said} is too ${said < printed ? "low" : "high"}.`;
}

/** The answer has all that is printed, but arranged in another way. */
function misarrangement(right: readonly string[], given: readonly string[]): string | null {
  if (given.join("") === right.join("")) return "Those are the right characters, but the breaks between them differ.";
  if (given.toSorted().join(" ") !== right.toSorted().join(" ")) return null;
  const early = given.find((word, index) => word !== right[index]);
  return `It prints all of those, but in another order: ${early} comes later.`;
}

/** `run` is what `command`, a `:run`, gave. */
export function printedQuestion(compiler: CompilerQueries, command: string, run: unknown): Question {
  const [stdout, trap] = [String(fieldOf(run, "stdout")), fieldOf(run, "trap")];
  const right = wordsIn(stdout);
  const solution = stdout.trim().replace(/\s+/g, " ") || "nothing";
  const last = numberIn(right.at(-1) ?? "");
  const likelyWrong = last === null ? [] : [last + 1n, last - 1n].map((near) => right.with(-1, String(near)).join(" "));
  async function whyWrong(answer: string): Promise<string | null> {
    const given = wordsIn(answer);
    if (given.join(" ") === right.join(" ")) return null;
    const original = wordsIn(String(fieldOf(await compiler.dataOf(command, "source"), "stdout")));
    if (given.join(" ") === original.join(" "))
      return `The source does print ${given.join(" ")}. But this code no longer does what the source says: follow it as it stands.`;
    if (trap && right.every((word, index) => word === given[index]))
      return `It never gets to print ${given[right.length]}: it stops with an error first (${trap}).`;
    const difference = misarrangement(right, given) ?? differenceFrom(right, given);
    return `${difference} :debug runs the code one instruction at a time.`;
  }
  return {
    form: last === null ? "what it prints" : right.length === 1 ? "a number" : counted(right.length, "number"),
    solution,
    wrongAnswer: likelyWrong[0] ?? `not ${solution}`,
    likelyWrong,
    amount: right.length === 1 && last !== null ? Number(last) : undefined,
    canonical: (answer) => wordsIn(answer).join(" "),
    whyWrong,
    prompt: "What does the program print?",
    hints: ["Write down each variable, and update it line by line.", ":run runs the code as it stands."],
    why: "That is what the code prints when it runs as it stands.",
  };
}
