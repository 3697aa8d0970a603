// The question "where does this test jump?". A wrong label is answered with what that label is for.
import { UserError } from "../../../compiler/core/errors.ts";
import { quotedSpan, type Span } from "../../../compiler/core/source.ts";
import type { CompilerQueries } from "../../driver.ts";
import { memberOf, nameKey, type Question } from "../question.ts";
import { isSameCode, isWithin, sourceTextAt } from "./source-text.ts";
import { type Translated, translationsIn } from "./translation.ts";

/** Those that its own recipe places, and not those of its parts. */
function labelsIn({ tree }: Translated): string[] {
  return tree.kind === "seq" ? tree.body.flatMap((stmt) => (stmt.kind === "label" ? stmt.label : [])) : [];
}

export async function jumpOf(compiler: CompilerQueries, [text, outcome]: readonly string[]): Promise<Question> {
  const { source } = compiler.unit;
  const pieces = await translationsIn(compiler);
  const conditions = pieces.filter((piece) => piece.kind === "condition");
  const test = conditions.find(({ extent }) => isSameCode(sourceTextAt(source, extent), text));
  if (!test) throw new UserError(`${compiler.fn} has no condition ${text}`);
  const right = memberOf({ noun: "outcome", names: ["true", "false"] }, outcome) === "true" ? test.yes : test.no;
  const { extent } = test;
  const whole = conditions.findLast((each) => isWithin(extent, each.extent)) ?? test;
  const [quotedTest, quotedWhole] = [test, whole].map((each) => quotedSpan(source, each.extent, 28));
  /** The operand of an & or an | whose test starts at the label. */
  const operandAt = (label: string): Span | undefined =>
    conditions
      .filter((each) => isWithin(each.extent, whole.extent) && labelsIn(each).includes(label))
      .flatMap(({ node }) => (node.kind === "binary" ? node.right.span : []))
      .at(0);
  const next = operandAt(right);

  function reason(label: string): string {
    const but = `But with ${quotedTest} ${outcome},`;
    if (label === whole.yes || label === whole.no) {
      const meaning = `${label} is the place to go when ${quotedWhole} is ${label === whole.yes}`;
      return whole === test
        ? `${meaning}, not ${outcome}.`
        : `${meaning}. ${but} ${next ? "another test must come first" : "it cannot be"}.`;
    }
    const operand = operandAt(label);
    if (!operand) return `${label} is no part of this condition, nor one of the two places that it leads to.`;
    const meaning = `${label} is where ${quotedSpan(source, operand, 28)} is tested.`;
    if (operand.start <= extent.start) return `${meaning} A condition never jumps backwards.`;
    return `${meaning} ${but} ${next && next.start < operand.start ? "another test must come first" : "that test cannot change the outcome"}.`;
  }
  const names = [...new Set([...pieces.flatMap(labelsIn), whole.yes, whole.no])];
  return {
    ...nameKey({ noun: "block", names }, right, reason),
    form: "a label",
    prompt: `Where does the test of ${text} jump when it is ${outcome}?`,
    hints: [
      `Suppose that ${quotedTest} is ${outcome}. Is all of ${quotedWhole} then settled? If not, what is tested next?`,
    ],
    why: test.words,
  };
}
