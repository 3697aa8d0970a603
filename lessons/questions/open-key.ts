// Judges an answer of whatever shape an event, a table or a command has given.
import { setOf } from "../../compiler/core/words.ts";
import type { FieldText } from "./events.ts";
import { type AnswerKey, missingCount, numberKey, setCredit, truthKey } from "./question.ts";
import { namesIn, normalized, numberIn } from "./reading.ts";

export interface OpenKeySources {
  /** Why an answer, or one member of it, is wrong; or where to look for a member that is missing. */
  object(given: string, isMissing: boolean): string | null | Promise<string | null>;
  /** What follows a bare "it is not". */
  readonly clue: string;
  /** Other answers of the same sort. */
  readonly others?: readonly string[];
}

/** The last resort, which no lesson of the course comes to. */
export const NO_REASON = "The compiler finds otherwise.";

const CELLS = ["⊤", "⊥"];

export function openKey(right: FieldText, sources: OpenKeySources): AnswerKey {
  const { object, clue, others = [] } = sources;
  const reason = async (given: string, lead = `It is not ${given}.`): Promise<string> =>
    (await object(given, false)) ?? `${lead} ${clue || NO_REASON}`;
  if (typeof right === "boolean") return truthKey(right, clue || "It is the other way.");
  if (typeof right !== "string") return openSetKey(right, sources);
  const isNumber = /^-?\d+$/.test(right);
  if (isNumber && !others.some((other) => CELLS.includes(other)))
    return numberKey(BigInt(right), (given) =>
      reason(String(given), `${given} is too ${given < BigInt(right) ? "low" : "high"}.`),
    );

  const isName = /^[\w.]+$/.test(right);
  function read(answer: string): string {
    const whole = normalized(answer);
    if (CELLS.map(normalized).includes(whole)) return whole;
    if (isNumber) return String(numberIn(answer) ?? whole);
    return isName
      ? normalized([...new Set(namesIn(answer).map((word) => onlyVersion(word, others)))].join(" ") || answer)
      : whole;
  }
  const wrong = others.filter((other) => other !== right);
  return {
    form: others.includes("⊥") ? "a number, top or bottom" : "your answer",
    solution: right,
    wrongAnswer: wrong[0] ?? `not ${right}`,
    likelyWrong: wrong,
    amount: isNumber ? Number(right) : undefined,
    formatError: (answer) => missingVersion([read(answer)], [right, ...others]),
    whyWrong: (answer) => (read(answer) === normalized(right) ? null : reason(spelling(read(answer), others, answer))),
  };
}

function spelling(read: string, known: readonly string[], typed: string): string {
  return known.find((name) => normalized(name) === read) ?? typed.trim();
}

/** `b` will do for `b.1` where b has no other version. */
function onlyVersion(word: string, known: readonly string[]): string {
  const versions = known.filter((name) => name === word || name.replace(/\.\d+$/, "") === word);
  return versions.length === 1 ? versions[0] : word;
}

/** Otherwise `b` and `b1` are not taken for `b.1`, since the version may be the very question. */
function missingVersion(given: readonly string[], known: readonly string[]): string | null {
  const names = known.map(normalized);
  const partials = names.flatMap((name) =>
    /^\w+\.\d+$/.test(name) ? [name.split(".")[0], name.replace(".", "")] : [],
  );
  const partial = given.find((word) => partials.includes(word) && !names.includes(word));
  return partial === undefined ? null : `For ${partial}, give the whole name, with its dot and number.`;
}

function openSetKey(right: readonly string[], { object, clue, others = [] }: OpenKeySources): AnswerKey {
  const hasPhrases = [...right, ...others].some((item) => namesIn(item).length > 1);
  function itemsIn(text: string): string[] {
    const names = namesIn(text);
    return hasPhrases && names.length > 0 ? text.replace(/^\s*\{|\}\s*$/g, "").split(/,|\band\b/) : names;
  }
  const read = (text: string): string[] => itemsIn(text).map(normalized);
  // A member may have commas of its own, as an instruction does.
  const wanted = right.flatMap(read);
  const strangers = others.filter((other) => !right.includes(other));
  return {
    form: `all of them, with ${hasPhrases ? "commas" : "spaces"} between, or none`,
    solution: right.length > 0 ? setOf(right) : "none",
    wrongAnswer: setOf([...right, strangers[0] ?? "more"]),
    likelyWrong: [...strangers.map((other) => [...right, other]), ...right.map((_, k) => right.toSpliced(k, 1))].map(
      setOf,
    ),
    amount: right.length,
    credit: (answer) => setCredit(read(answer), wanted),
    formatError: (answer) => missingVersion(read(answer), [...right, ...others]),
    async whyWrong(answer) {
      const extra = itemsIn(answer).find((item) => !wanted.includes(normalized(item)));
      if (extra !== undefined) {
        const given = spelling(normalized(extra), others, extra);
        return (await object(given, false)) ?? `${given} is not among them. ${clue || NO_REASON}`;
      }
      const missing = right.filter((item) => read(item).some((part) => !read(answer).includes(part)));
      if (missing.length === 0) return null;
      return `${missingCount(missing)} ${(await object(missing[0], true)) ?? (clue || NO_REASON)}`;
    },
  };
}

/** What stands for the right answer in a sentence that would give it away. */
const BLANK = "___";

export function blanked(sentence: string, right: FieldText): string {
  if (typeof right === "boolean" || right.length === 0) return sentence;
  const names = [right].flat().map((name) => name.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
  return sentence.replace(new RegExp(`(?<![\\w.])(?:${names.join("|")})(?!\\w|\\.\\d)`, "g"), BLANK);
}
