// Every kind of question but `program`, which is judged by asking these about the student's code.
import { UserError, unknownOption } from "../../compiler/core/errors.ts";
import type { Observer } from "../bench.ts";
import { splitWords } from "../lesson.ts";
import { COLOURING_KINDS } from "./colouring.ts";
import { DOMINANCE_KINDS } from "./dominance.ts";
import { EDGE_KINDS } from "./edges.ts";
import { LIVENESS_KINDS } from "./liveness.ts";
import { MEASURE_KINDS } from "./measure.ts";
import { PREDICTION_KINDS } from "./predict.ts";
import type { Question, QuestionKind } from "./question.ts";
import { SSA_KINDS } from "./ssa.ts";

export const QUESTION_KINDS: Readonly<Record<string, QuestionKind>> = {
  ...EDGE_KINDS,
  ...DOMINANCE_KINDS,
  ...SSA_KINDS,
  ...LIVENESS_KINDS,
  ...COLOURING_KINDS,
  ...PREDICTION_KINDS,
  ...MEASURE_KINDS,
};

/** `text` is a kind and its arguments. */
export async function pose(observer: Observer, text: string, options: readonly string[] = []): Promise<Question> {
  const [name, ...args] = splitWords(text);
  if (!Object.hasOwn(QUESTION_KINDS, name)) throw unknownOption("kind of question", name, Object.keys(QUESTION_KINDS));
  const kind = QUESTION_KINDS[name];
  const slots = splitWords(kind.usage);
  const isTooFew = args.length < slots.filter((slot) => !slot.startsWith("[")).length;
  if (isTooFew || (args.length > slots.length && !kind.usage.includes("…")))
    throw new UserError(`this question is written: ${name} ${kind.usage}`.trim());
  return kind.pose(observer, args, options);
}
