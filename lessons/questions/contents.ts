// Questions about what a function is made of, and what it computes. They read its syntax tree and its instructions
// rather than their text, so the names that a student chose make no difference.
import { UserError, unknownOption } from "../../compiler/core/errors.ts";
import type { CodeLine } from "../../compiler/core/listing.ts";
import { namesOf, shortened } from "../../compiler/core/words.ts";
import type { Expr, FunctionDefinition } from "../../compiler/languages/xi/syntax/ast.ts";
import { nodesIn, type SyntaxNode } from "../../compiler/languages/xi/syntax/walk.ts";
import { codeOf } from "../../compiler/pipeline/code.ts";
import type { CompilerQueries } from "../driver.ts";
import { fieldOf } from "./events.ts";
import { countInCode } from "./measure.ts";
import { openKey } from "./open-key.ts";
import { patternIn } from "./predict.ts";
import type { Question } from "./question.ts";

const LONGEST_INSTANCE = 40;

/** What a test needs to know of the function around a node. */
interface Surroundings {
  readonly parameters: readonly string[];
  /** All that stands on the left of an `=`. */
  readonly destinations: readonly SyntaxNode[];
}

function rootOf(expr: Expr): Expr {
  return expr.kind === "index" ? rootOf(expr.array) : expr;
}

function isParameter(node: SyntaxNode, { parameters }: Surroundings): boolean {
  return (node.kind === "name" || node.kind === "binding") && parameters.includes(node.name);
}

function assigns(node: SyntaxNode, isWanted: (destination: SyntaxNode) => boolean): boolean {
  return node.kind === "assign" && node.destinations.some(isWanted);
}

const CONSTRUCTS: Readonly<Record<string, (node: SyntaxNode, around: Surroundings) => boolean>> = {
  if: ({ kind }) => kind === "if",
  else: (node) => node.kind === "if" && node.no !== null,
  while: ({ kind }) => kind === "while",
  return: ({ kind }) => kind === "return",
  call: ({ kind }) => kind === "call",
  parameter: (node, around) => node.kind === "binding" && isParameter(node, around),
  division: (node) => node.kind === "binary" && ["/", "%"].includes(node.operator),
  assignment: (node) => assigns(node, ({ kind }) => kind !== "discard"),
  "parameter-assignment": (node, around) => assigns(node, (place) => isParameter(place, around)),
  read: (node, { destinations }) => node.kind === "index" && !destinations.includes(node),
  store: (node) => assigns(node, ({ kind }) => kind === "index"),
  "parameter-store": (node, around) =>
    assigns(node, (place) => place.kind === "index" && isParameter(rootOf(place), around)),
};

/** In the order in which they end, so that a store comes after the reads in it. */
function constructsIn(fn: FunctionDefinition, name: string): SyntaxNode[] {
  if (!Object.hasOwn(CONSTRUCTS, name)) throw unknownOption("construct", name, Object.keys(CONSTRUCTS));
  const nodes = nodesIn([fn]);
  const destinations = nodes.flatMap((node) => (node.kind === "assign" ? node.destinations : []));
  const around = { parameters: namesOf(fn.header.params), destinations };
  return nodes.filter((node) => CONSTRUCTS[name](node, around)).sort((a, b) => a.span.end - b.span.end);
}

export async function constructs(compiler: CompilerQueries, [name, word, other]: readonly string[]): Promise<Question> {
  if (word !== undefined && (word !== "between" || other === undefined))
    throw new UserError("this question is written: constructs CONSTRUCT [between CONSTRUCT]");
  const { ast, source } = compiler.unit.ast ? compiler.unit : await compiler.after("parse");
  const fn = ast?.definitions.find((each) => each.kind === "function" && each.header.name === compiler.fn);
  if (fn?.kind !== "function") throw new UserError(`${compiler.fn} is not a function that is written in Xi`);
  const ends = other === undefined ? null : constructsIn(fn, other).map(({ span }) => span.end);
  const found = constructsIn(fn, name).filter(
    ({ span }) => !ends || (ends.some((end) => end <= span.end) && ends.some((end) => end > span.end)),
  );
  const texts = found.map(({ span }) => source.text.slice(span.start, span.end).replace(/\s+/g, " "));
  return countInCode(texts.map((text) => shortened(text, LONGEST_INSTANCE)));
}

/** A machine function's φs are the only instructions without one. */
function operationOf(node: NonNullable<CodeLine["node"]>): unknown {
  return fieldOf(node, "op") ?? fieldOf(node, "opcode") ?? "phi";
}

export function instructions({ unit, fn }: CompilerQueries, [operations, pattern]: readonly string[]): Question {
  const code = codeOf(unit, fn);
  if (code?.form !== "ir" && code?.form !== "machine")
    throw new UserError(`${fn} has no instructions at this point; :goto cfg makes them`);
  const wanted: unknown[] = operations.split("|");
  const shape = pattern === undefined ? null : patternIn(pattern);
  const texts = code.lines
    .filter(({ node, text }) => node && !text.endsWith(":") && wanted.includes(operationOf(node)))
    .map(({ text }) => text.trim())
    .filter((text) => shape?.test(text) ?? true);
  return countInCode(texts);
}

export async function expressionValue(compiler: CompilerQueries, words: readonly string[]): Promise<Question> {
  const expression = words.join(" ");
  if (expression.startsWith(":")) throw new UserError("value takes an expression, as in: value gcd(12, 18)");
  const result = await compiler.dataOf(expression);
  const [value, trap] = [fieldOf(result, "value"), fieldOf(result, "trap")];
  const right = typeof value === "string" ? value : trap ? `a trap (${trap})` : "no value";
  return {
    ...openKey(right, { object: () => null, clue: "Go through the code with the values in hand." }),
    prompt: `What is ${expression}?`,
    hints: ["Write down each variable, and update it line by line."],
    why: `That is what ${expression} gives when it runs.`,
  };
}
