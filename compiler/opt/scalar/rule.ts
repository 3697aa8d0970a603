// The notation of `simplify-rules.ts`. A law reads `pattern → result`, with the IR's own signs, and with parentheses
// around every inner operation. x, y and z stand for any operand, b for one that is 0 or 1, and c, d and k for constants.
import { invariant, present } from "../../core/invariant.ts";
import type { Instr } from "../../ir/ir.ts";
import { type Constant, constant } from "../../ir/operand.ts";
import { MIN_INT, OPS_BY_SIGN } from "../../ir/operators.ts";

export type Letter = "x" | "y" | "z" | "b" | "c" | "d" | "k";

export interface OperationPattern {
  readonly kind: "operation";
  readonly op: Instr["op"];
  readonly args: readonly RulePattern[];
}

export type RulePattern = OperationPattern | Constant | { readonly kind: "letter"; readonly letter: Letter };

export type Constants = Readonly<Record<"c" | "d" | "k", bigint>>;

export interface RuleCondition {
  /** What must hold of the constants, and the same in words. */
  readonly when?: { readonly holds: (constants: Constants) => boolean; readonly words: string };
  /** It pays only if nothing else uses the inner operations, so that they go away. */
  readonly unshared?: true;
}

export interface Rule extends RuleCondition {
  readonly name: string;
  readonly law: string;
  readonly pattern: OperationPattern;
  readonly result: RulePattern;
}

export function rule(name: string, law: string, { when, unshared }: RuleCondition = {}): Rule {
  const [pattern, result] = law.split(" → ").map((side) => parseTerm(tokensOf(side)));
  invariant(pattern.kind === "operation", `the rule ${name} matches no instruction`);
  return { name, law, pattern, result, when, unshared };
}

export function standsForConstant(letter: Letter): letter is keyof Constants {
  return letter === "c" || letter === "d" || letter === "k";
}

/** Last token first, so that `pop` takes the next. */
function tokensOf(text: string): string[] {
  return present(text.match(/[(),]|[^\s(),]+/g), "term").reverse();
}

/** term = atom [sign atom] */
function parseTerm(tokens: string[]): RulePattern {
  const left = parseAtom(tokens);
  const op = OPS_BY_SIGN.get(tokens.at(-1) ?? "");
  if (!op) return left;
  tokens.pop();
  return { kind: "operation", op, args: [left, parseAtom(tokens)] };
}

/** atom = integer | "MIN" | letter | [name] "(" term ("," term)* ")" */
function parseAtom(tokens: string[]): RulePattern {
  const token = present(tokens.pop(), "operand in a rule");
  if (token === "MIN") return constant(MIN_INT);
  if (/^-?\d+$/.test(token)) return constant(BigInt(token));
  if (/^[xyzbcdk]$/.test(token)) return { kind: "letter", letter: token as Letter };
  if (token !== "(") invariant(tokens.pop() === "(", `${token} means nothing in a rule`);
  const args = [parseTerm(tokens)];
  while (tokens.pop() === ",") args.push(parseTerm(tokens));
  return token === "(" ? args[0] : { kind: "operation", op: token as Instr["op"], args };
}
