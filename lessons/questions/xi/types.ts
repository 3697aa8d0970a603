// The question "what type has this expression?". A wrong type is held against the rule and the types of the parts.
import { UserError } from "../../../compiler/core/errors.ts";
import { quotedSpan } from "../../../compiler/core/source.ts";
import { listOf } from "../../../compiler/core/words.ts";
import { showType } from "../../../compiler/ir/source-type.ts";
import { childrenOf, type SyntaxNode } from "../../../compiler/languages/xi/syntax/walk.ts";
import type { CompilerQueries } from "../../driver.ts";
import type { Question } from "../question.ts";
import { normalized } from "../reading.ts";
import { type CheckAhead, type CheckNote, checkAhead } from "./check-notes.ts";
import { isSameCode, isWithin, sourceTextAt } from "./source-text.ts";

const NO_TYPE = "error";

/** Null if it is no type. */
function typeIn(answer: string, classes: readonly string[]): string | null {
  const text = normalized(answer).replace(/^(an?|type|(it )?has( type)?) /, "");
  if (/^((type )?error|none|no( type)?|ill[ -]?typed|untyped|nothing)$/.test(text)) return NO_TYPE;
  const [, arrays = "", word = "", brackets = ""] = /^((?:arrays? of )*)(\w+)((?:\[\]| array)*)$/.exec(text) ?? [];
  const base = word.replace(/^(int)(?:eger)?s?$|^(bool)(?:ean)?s?$/, "$1$2").replace(/^string$/, "int[]");
  const known = ["int", "bool", "int[]", "null", ...classes].find((name) => name.toLowerCase() === base);
  return known === undefined ? null : known + "[]".repeat(`${arrays}${brackets}`.match(/array|\[/g)?.length ?? 0);
}

function partsOf({ source, types }: CheckAhead, node: SyntaxNode): { quoted: string; type: string }[] {
  return childrenOf(node).flatMap((child) => {
    const type = types.get(child);
    return type ? { quoted: quotedSpan(source, child.span, 24), type: showType(type) } : [];
  });
}

/** Why a well-typed expression has not the type `given`. */
function refutation(ahead: CheckAhead, { goal, rule, inScope }: CheckNote, given: string): string {
  if (!goal || !rule) return "";
  const { node } = goal;
  const whole = quotedSpan(ahead.source, node.span);
  const parts = partsOf(ahead, node);
  if (given === NO_TYPE) {
    const found = listOf(
      parts.map(({ quoted, type }) => `${quoted} is ${type}`),
      "",
    );
    return `${whole} has a type: the ${rule.name} rule finds all that it needs${found && `, as ${found}`}.`;
  }
  const [first] = parts;
  const part = parts.find(({ type }) => type === given);
  const mixUp = part ? `${given} is the type of the part ${part.quoted}. ` : "";
  switch (node.kind) {
    case "name": {
      const binding = inScope.findLast(({ name }) => name === node.name);
      return `A name has the type that it was declared with, and ${binding ? `line ${binding.span.line}` : "its class"} does not declare ${whole} as ${given}.`;
    }
    case "index":
      return `Indexing picks one cell. For that to be ${given}, ${first.quoted} would have to be ${given}[], but it is ${first.type}.`;
    case "array":
      if (!given.endsWith("[]")) return `${mixUp}Braces make an array, and ${given} is no array type.`;
      return `The elements of ${given} are ${given.slice(0, -2)}, but ${first ? `${first.quoted} is ${first.type}` : "this has none"}.`;
    case "length":
      return `${mixUp}A length is a count of cells, whatever they hold, and a count is not ${given}.`;
    case "call":
      return `${mixUp}A call has the type of the function's result, and the header of ${node.name} does not end in ${given}.`;
    case "string":
      return `Xi has no type for text: a string is an array of character codes, which are not ${given.endsWith("[]") ? given.slice(0, -2) : `one ${given}`}.`;
  }
  if (["comparison", "equality", "logic", "not"].includes(rule.name))
    return `${mixUp}${whole} is either true or false, and no ${given} is.`;
  if (rule.name === "concatenation")
    return `On two arrays, + joins them into one array of the same sort, and ${first.quoted} is not ${given}.`;
  if (parts.length > 0 && node.kind !== "select") return `${mixUp}${whole} computes a number, and ${given} is none.`;
  return `${mixUp}The ${rule.name} rule, which is the one for ${whole}, does not give ${given}.`;
}

export async function typeOfExpression(compiler: CompilerQueries, [text]: readonly string[]): Promise<Question> {
  const ahead = await checkAhead(compiler);
  const { source, notes, nodes, types } = ahead;
  const named = ({ goal, event }: CheckNote): boolean =>
    ["type-rule", "error"].includes(event.kind) &&
    goal !== undefined &&
    isSameCode(sourceTextAt(source, goal.node.span), text);
  const own = notes.find(named);
  if (!own?.goal || !own.rule) throw new UserError(`the checker comes to no expression ${text} from here on`);
  const { node } = own.goal;
  const fault = notes.find(({ event, goal }) => event.kind === "error" && goal && isWithin(goal.node.span, node.span));
  const right = !fault && own.event.kind === "type-rule" ? showType(own.event.type) : NO_TYPE;

  const seen = nodes.flatMap((each) => types.get(each) ?? (each.kind === "binding" ? each.type : [])).map(showType);
  const classes = (compiler.unit.ast?.definitions ?? []).flatMap((each) => ("nameSpan" in each ? each.name : []));
  const read = (answer: string): string | null =>
    isSameCode(answer, right) ? right : typeIn(answer, [...classes, ...seen.map((type) => type.split("[")[0])]);
  const wrong = [...new Set(["int", "bool", "int[]", ...seen, NO_TYPE])].filter(
    (type) => type !== right && read(type) === type,
  );
  const formatError = (answer: string): string | null =>
    read(answer) ? null : "A type is int or bool, with [] after it for each level of array. If it has none, say error.";
  function reason(given: string): string {
    if (!fault?.goal || !fault.rule) return refutation(ahead, own as CheckNote, given);
    const { name, premises } = fault.rule;
    return `No type, ${given} or any other, is inferred unless every premise holds. Try those of the ${name} rule on ${quotedSpan(source, fault.goal.node.span)}: ${premises}.`;
  }
  const { name, premises, conclusion } = own.rule;
  return {
    prompt: `What is the type of ${text}?`,
    form: "a type such as int[], or error",
    solution: right,
    wrongAnswer: wrong[0],
    likelyWrong: wrong,
    canonical: (answer) => read(answer) ?? answer,
    formatError,
    whyWrong: (answer) => formatError(answer) ?? (read(answer) === right ? null : reason(read(answer) ?? answer)),
    hints: [`The ${name} rule says: ${premises && `given ${premises}, infer `}${conclusion}.`],
    why: (fault ?? own).words,
    distance: (fault ?? own).distance,
  };
}
