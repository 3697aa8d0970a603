// A cell of a data-flow analysis is a set of its facts, whether those are values, definitions or expressions.
import type { Step } from "../../../compiler/core/step.ts";
import { setOf } from "../../../compiler/core/words.ts";
import { OPERATORS } from "../../../compiler/ir/operators.ts";
import type { CompilerQueries } from "../../driver.ts";
import { FLOW_GUIDES } from "../../objections/data-flow.ts";
import { allFactsOf, type FlowState, factsInCell, flowCellNamed } from "../../objections/flow-cell.ts";
import { objectionOfStep } from "../../objections/table.ts";
import { openKey } from "../open-key.ts";
import { type Question, respelled } from "../question.ts";
import { namesIn, normalized } from "../reading.ts";

const COMMUTING: readonly string[] = Object.values(OPERATORS).flatMap(({ sign, commutative }) =>
  commutative ? sign : [],
);

/** `b * a` for `a * b`; and `x@body` or `x@body1` for `x@body.1`. */
function spellingsOf(fact: string): string[] {
  const [left, sign, right] = fact.split(" ");
  if (COMMUTING.includes(sign)) return [`${right} ${sign} ${left}`];
  return [fact.replace(/(@\w+)\.\d+/, "$1"), fact.replace(/(@\w+)\./, "$1")];
}

/** The facts of an answer, in the compiler's spelling. What is no fact stays as it was typed. */
export function factsIn(answer: string, facts: readonly string[]): string[] {
  function meant(item: string): string | undefined {
    const fits = (text: string): boolean => normalized(text) === normalized(item);
    const matches = facts.some(fits) ? facts.filter(fits) : facts.filter((fact) => spellingsOf(fact).some(fits));
    return matches.length === 1 ? matches[0] : matches.find((fact) => fact === item);
  }
  if (namesIn(answer).length === 0) return [];
  const items = answer
    .replace(/^[^=]*\)\s*=(?!=)|[{}[\]`"]|\.\s*$/g, "")
    .replace(/\s+(?:in|at|from)\s+/g, "@")
    .split(/[,;]|\sand\s/)
    .map((item) => item.trim());
  const words = items.flatMap((item) => (meant(item) ? item : item.split(/(?<=\w)\s+(?=\w)/)));
  return [...new Set(words.filter((word) => word !== "").map((word) => meant(word) ?? word))];
}

/** The same question, judged as a set of facts. Null if the step is of no data-flow analysis. */
export function factsQuestion(
  question: Question,
  step: Step,
  about: string,
  compiler: CompilerQueries,
): Question | null {
  const [guide, state] = [FLOW_GUIDES.find((each) => each === step.guide), step.state as FlowState];
  const cell = guide && flowCellNamed(guide, state, about);
  if (!guide || !cell) return null;
  const right = factsInCell(state, cell);
  const facts = [...new Set([...allFactsOf(state), ...right])];
  // Commas part the facts of an answer.
  if (facts.some((fact) => fact.includes(","))) return null;
  const key = openKey(right, {
    others: facts,
    clue: "",
    object: (given, isMissing) => objectionOfStep(step, { about, given, isMissing, compiler }),
  });
  const judged = respelled(key, (answer) => factsIn(answer, facts).sort().join(", ") || "none");
  function formatError(answer: string): string | null {
    const bare = (text: string): string => normalized(text.replace(/\.\d+/g, ""));
    const partial = factsIn(answer, facts).find(
      (item) => !facts.includes(item) && facts.some((fact) => bare(fact) === normalized(item)),
    );
    return partial === undefined ? null : `In ${partial}, give each name whole, with its dot and number.`;
  }
  const isInput = (cell.set === "atEntry") === (state.problem.direction === "forward");
  const equation = `The rule is: "${isInput ? guide.wording.meet : guide.wording.transfer}". :state shows the sets.`;
  // The last step's own words say only that nothing has changed.
  const name = `${guide.wording[cell.set]}(${cell.block.label})`;
  const atFixedPoint = { hints: [equation], why: `At the fixed point, ${name} is ${setOf(right)}.` };
  return {
    ...question,
    ...(step.event.kind === "settled" && cell.set.startsWith("at") && atFixedPoint),
    ...judged,
    wrongAnswer: key.likelyWrong?.[0] ?? key.wrongAnswer,
    formatError,
    whyWrong: (answer) => formatError(answer) ?? judged.whyWrong(answer),
  };
}
