// The typing rules as a textbook states them, for display. The checker's own premises are shown beside them.
import type { Binary } from "../syntax/ast.ts";
import type { Checkable } from "./check-steps.ts";

export interface TypingRule {
  readonly name: string;
  /** "" for an axiom. */
  readonly premises: string;
  readonly conclusion: string;
}

type Spelling = readonly [name: string, premises: string, conclusion: string];

const RULES: Readonly<Record<Exclude<Checkable["kind"], "binary" | "unary">, Spelling>> = {
  int: ["integer", "", "n: int"],
  char: ["character", "", "'c': int"],
  bool: ["truth value", "", "true, false: bool"],
  string: ["string", "", '"…": int[]'],
  null: ["null", "", "null: null"],
  this: ["this", "in a method of C", "this: C"],
  new: ["new", "C is a class", "new C: C"],
  name: ["variable", "x: t is in scope", "x: t"],
  select: ["field", "e: R, R has a field f: t", "e.f: t"],
  array: ["array", "e1: t, …, en: t", "{e1, …, en}: t[]"],
  length: ["length", "e: t[]", "length(e): int"],
  index: ["index", "e1: t[], e2: int", "e1[e2]: t"],
  call: ["call", "f(t1, …, tn): r is declared, each ei: ti", "f(e1, …, en): r"],
  if: ["if", "e: bool, each branch is well typed", "if e s1 else s2"],
  while: ["while", "e: bool, s is well typed", "while e s"],
  return: ["return", "each ei has the type of result i", "return e1, …, en"],
  break: ["break", "in a loop", "break"],
  block: ["block", "each si is well typed, and only the last may leave", "{s1 … sn}"],
  declare: ["declaration", "x is not in scope, each size: int", "x: t"],
  group: ["declarations", "no xi is in scope", "x1, …, xn: t"],
  assign: ["assignment", "each destination: ti, its value: ti", "d1, …, dn = values"],
  global: ["global", "e: t, each size: int", "x: t = e"],
  function: ["function", "the body is well typed, and returns if f has results", "f(…): r {body}"],
};

function binaryRule({ operator }: Binary, isOnArrays: boolean): Spelling {
  const whole = `e1 ${operator} e2`;
  if (operator === "&" || operator === "|") return ["logic", "e1: bool, e2: bool", `${whole}: bool`];
  if (operator === "==" || operator === "!=") return ["equality", "e1: t, e2: t", `${whole}: bool`];
  if (/^[<>]/.test(operator)) return ["comparison", "e1: int, e2: int", `${whole}: bool`];
  if (operator === "+" && isOnArrays) return ["concatenation", "e1: t[], e2: t[]", `${whole}: t[]`];
  return ["arithmetic", "e1: int, e2: int", `${whole}: int`];
}

function spellingOf(node: Checkable, isOnArrays: boolean): Spelling {
  if (node.kind === "binary") return binaryRule(node, isOnArrays);
  if (node.kind !== "unary") return RULES[node.kind];
  return node.operator === "-" ? ["negation", "e: int", "-e: int"] : ["not", "e: bool", "!e: bool"];
}

export function typingRuleFor(node: Checkable, isOnArrays: boolean): TypingRule {
  const [name, premises, conclusion] = spellingOf(node, isOnArrays);
  return { name, premises, conclusion };
}
