// Judges an answer of whatever shape an event, a table or a command has given.
import { setOf } from "../../compiler/core/words.ts";
import type { FieldText } from "./events.ts";
import { type AnswerKey, numberKey, truthKey } from "./question.ts";
import { namesIn, normalized } from "./reading.ts";

/** `clue` follows each objection. */
export function openKey(right: FieldText, clue: string): AnswerKey {
  if (typeof right === "boolean") return truthKey(right, clue || "It is the other way.");
  if (typeof right !== "string") return openSetKey(right, clue);
  if (/^-?\d+$/.test(right)) return numberKey(BigInt(right), (given) => `It is not ${given}. ${clue}`.trim());
  const isName = /^[\w.]+$/.test(right);
  const read = (answer: string): string => normalized(isName ? namesIn(answer).join(" ") || answer : answer);
  return {
    form: "your answer",
    solution: right,
    wrongAnswer: `not ${right}`,
    formatError: (answer) => missingVersion([read(answer)], [normalized(right)]),
    whyWrong: (answer) => (read(answer) === normalized(right) ? null : `It is something else. ${clue}`.trim()),
  };
}

/** `b` and `b1` are not taken for `b.1`, since the version may be the very question. */
function missingVersion(given: readonly string[], wanted: readonly string[]): string | null {
  const partials = wanted.flatMap((name) =>
    /^\w+\.\d+$/.test(name) ? [name.split(".")[0], name.replace(".", "")] : [],
  );
  const partial = given.find((word) => partials.includes(word) && !wanted.includes(word));
  return partial === undefined ? null : `For ${partial}, give the whole name, with its dot and number.`;
}

function openSetKey(right: readonly string[], clue: string): AnswerKey {
  const hasPhrases = right.some((item) => namesIn(item).length > 1);
  const itemsIn = (text: string): string[] =>
    hasPhrases ? text.replace(/^\s*\{|\}\s*$/g, "").split(/,|\band\b/) : namesIn(text);
  const wanted = new Set(itemsIn(right.join(", ")).map(normalized));
  return {
    form: `all of them, with ${hasPhrases ? "commas" : "spaces"} between, or none`,
    solution: right.length > 0 ? setOf(right) : "none",
    wrongAnswer: setOf([...right, "more"]),
    amount: right.length,
    formatError: (answer) => missingVersion(itemsIn(answer).map(normalized), [...wanted]),
    whyWrong(answer) {
      const given = itemsIn(answer);
      const extra = given.find((item) => !wanted.has(normalized(item)));
      if (extra !== undefined) return `${extra.trim()} is not among them. ${clue}`.trim();
      const missing = wanted.size - new Set(given.map(normalized)).size;
      return missing === 0 ? null : `${missing === 1 ? "One is" : `${missing} are`} missing. ${clue}`.trim();
    },
  };
}

/** A sentence with the answer blanked out. Empty where it would give the answer away all the same. */
export function blanked(sentence: string, right: FieldText): string {
  if (typeof right === "boolean") return "";
  const names = [right].flat().map((name) => name.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
  const masked = sentence.replace(new RegExp(`(?<![\\w.])(?:${names.join("|")})(?!\\w|\\.\\d)`, "g"), "___");
  return names.length === 0 || masked === sentence ? "" : `The compiler will say: "${masked}"`;
}
