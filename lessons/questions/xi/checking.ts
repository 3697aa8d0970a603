// Questions about the type checker's way through a function: its scopes, its order, and the error that it finds.
import { UserError } from "../../../compiler/core/errors.ts";
import { quotedSpan, type Span } from "../../../compiler/core/source.ts";
import { namesOf } from "../../../compiler/core/words.ts";
import { showType } from "../../../compiler/ir/source-type.ts";
import { childrenOf, type SyntaxNode } from "../../../compiler/languages/xi/syntax/walk.ts";
import type { CompilerQueries } from "../../driver.ts";
import { type AnswerKey, numberKey, type Question, respelled, setQuestion } from "../question.ts";
import { trimmed } from "../reading.ts";
import { type CheckAhead, type CheckNote, checkAhead } from "./check-notes.ts";
import { isSameCode, isWithin, sourceTextAt } from "./source-text.ts";

function extentOf({ event }: CheckNote): Span | undefined {
  return "extent" in event ? event.extent : undefined;
}

export async function scopeAt(compiler: CompilerQueries, [word]: readonly string[]): Promise<Question> {
  const { notes, nodes } = await checkAhead(compiler);
  const line = Number(word);
  const first = notes.find((note) => extentOf(note)?.line === line);
  if (!first) throw new UserError(`the checker comes to nothing on line ${word} from here on`);
  const own = first.event.kind === "declare" ? first.event.binding : null;
  const visible = first.inScope.filter((binding) => binding !== own);
  const bindings = [...nodes.filter((node) => node.kind === "binding"), ...visible];
  function reason(name: string): string {
    const open = visible.findLast((binding) => binding.name === name);
    if (open) return `Line ${open.span.line} declares a name whose scope is still open at line ${line}.`;
    const namesakes = bindings.filter((binding) => binding.name === name);
    const past = namesakes.findLast(({ span }) => span.line < line);
    if (past) return `${name} is declared on line ${past.span.line}, but in a block that ends before line ${line}.`;
    return `${name} enters the scope only when line ${namesakes[0].span.line} has been checked.`;
  }
  const question = setQuestion({ noun: "variable", names: [...new Set(namesOf(bindings))] }, namesOf(visible), {
    reason,
    prompt: `Which variables are in scope at the start of line ${line}?`,
    hints: [`Go down to line ${line}. A declaration adds a name, and a closing brace takes away those of its block.`],
    why: "Each was declared above, in a block that is still open.",
  });
  return { ...question, distance: first.distance };
}

/** The answer is one of `nodes`, by its text. Of several with the same text, the first counts. */
function expressionKey(
  { source }: CheckAhead,
  nodes: readonly SyntaxNode[],
  right: SyntaxNode,
  reason: (given: SyntaxNode) => string,
): AnswerKey {
  const textOf = ({ span }: SyntaxNode): string => sourceTextAt(source, span);
  const read = (answer: string): SyntaxNode | undefined =>
    [right, ...nodes].find((node) => [answer, trimmed(answer)].some((text) => isSameCode(textOf(node), text)));
  const wrong = [...new Set(nodes.map(textOf))].filter((text) => read(text) !== right);
  const formatError = (answer: string): string | null =>
    read(answer) ? null : `Type one whole expression of line ${right.span.line}, as the source has it.`;
  return {
    form: "an expression of the source",
    solution: textOf(right),
    wrongAnswer: wrong[0] ?? "none",
    likelyWrong: wrong.filter((text) => read(text)?.span.line === right.span.line),
    canonical(answer) {
      const given = read(answer);
      return given ? textOf(given) : answer;
    },
    formatError,
    whyWrong(answer) {
      const given = read(answer);
      return given === right ? null : given ? reason(given) : formatError(answer);
    },
  };
}

const FALLIBLE: readonly SyntaxNode["kind"][] = ["name", "unary", "binary", "index", "select", "array", "call"];

/** Those on the line of `near` come first. */
function expressionsIn({ nodes, types }: CheckAhead, near: SyntaxNode): SyntaxNode[] {
  const distance = ({ span }: SyntaxNode): number => Math.abs(span.line - near.span.line);
  // An expression whose rule fails may be left without a type.
  const isExpression = (node: SyntaxNode): boolean => types.has(node) || FALLIBLE.includes(node.kind);
  return nodes.filter(isExpression).sort((a, b) => distance(a) - distance(b));
}

export async function typedNext(compiler: CompilerQueries): Promise<Question> {
  const ahead = await checkAhead(compiler);
  const typed = ahead.notes.filter(({ event }) => event.kind === "type-rule");
  const waiting: (SyntaxNode | undefined)[] = typed.map(({ goal }) => goal?.node);
  const [right] = waiting;
  if (!right) throw new UserError("no expression is still to get its type");
  const quoted = ({ span }: SyntaxNode): string => quotedSpan(ahead.source, span);
  function reason(given: SyntaxNode): string {
    if (!ahead.types.has(given)) return `${quoted(given)} never gets a type.`;
    if (!waiting.includes(given)) return `${quoted(given)} has had its turn already.`;
    if (childrenOf(given).some((child) => waiting.includes(child)))
      return `${quoted(given)} must wait: its rule needs the types of all its parts, and one has none yet.`;
    return `${quoted(given)} comes later: the checker first finishes what stands before it.`;
  }
  return {
    ...expressionKey(ahead, expressionsIn(ahead, right), right, reason),
    prompt: "Which expression gets its type next?",
    hints: ["Parts come before the whole, from left to right. Even a name or a number is an expression."],
    why: typed[0].words,
    distance: typed[0].distance,
  };
}

function firstError({ notes }: CheckAhead): CheckNote & { extent: Span } {
  const note = notes.find(({ event }) => event.kind === "error");
  const extent = note && extentOf(note);
  if (!note || !extent) throw new UserError("the checker finds no error in this function from here on");
  return { ...note, extent };
}

export async function errorLine(compiler: CompilerQueries): Promise<Question> {
  const ahead = await checkAhead(compiler);
  const error = firstError(ahead);
  const { line } = error.extent;
  function reason(given: bigint): string {
    if (given > line) return `The checker goes from the top down, and finds an error before it comes to line ${given}.`;
    const passed = ahead.notes.slice(0, error.distance - 1).filter((note) => extentOf(note)?.line === Number(given));
    const best = passed.findLast(({ event }) => event.kind === "type-rule") ?? passed.at(-1);
    return best ? `Line ${given} passes: ${best.words}` : `No rule that is still to be tried fails on line ${given}.`;
  }
  const key = numberKey(BigInt(line), reason);
  const bare = (answer: string): string => answer.replace(/^\s*(on )?line\s*/i, "");
  const lines = [...new Set(ahead.nodes.map(({ span }) => span.line))];
  return {
    ...respelled({ ...key, likelyWrong: lines.filter((each) => each !== line).map(String) }, bare),
    form: "a line's number",
    prompt: "On which line does the checker find its first error?",
    hints: [error.rule ? `A premise of the ${error.rule.name} rule fails.` : "Check each line in turn."],
    why: error.words,
    distance: error.distance,
  };
}

export async function culprit(compiler: CompilerQueries): Promise<Question> {
  const ahead = await checkAhead(compiler);
  const { source, nodes, types } = ahead;
  const { extent, words, distance } = firstError(ahead);
  const right = nodes.findLast(({ span }) => span.start === extent.start && span.end === extent.end);
  if (!right || !types.has(right)) throw new UserError(`the error is about no one expression: ${words}`);
  function reason(given: SyntaxNode): string {
    const [quoted, type] = [quotedSpan(source, given.span), types.get(given)];
    if (isWithin(extent, given.span))
      return `The error lies within ${quoted}, but the checker points closer: at the one part that has a type its rule cannot take.`;
    const taker = ahead.notes.find(({ goal }) => goal && childrenOf(goal.node).includes(given));
    if (!type || !taker?.rule || given.span.start > extent.end)
      return `The checker does not blame ${quoted}: another expression fails first.`;
    return `${quoted} is ${showType(type)}, and the ${taker.rule.name} rule has nothing against that.`;
  }
  return {
    ...expressionKey(ahead, expressionsIn(ahead, right), right, reason),
    prompt: "Which expression has a type that its place does not allow?",
    hints: ["Give each part its type, from the inside out. At each step, see what the rule asks of the parts."],
    why: words,
    distance,
  };
}
