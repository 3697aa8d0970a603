// The text of the course IR's nodes, in one dialect.
import { present } from "../../core/invariant.ts";
import { WORD_BYTES } from "../../ir/module.ts";
import { type BinaryOp, COMPARISONS, fold, MIN_INT } from "../../ir/operators.ts";
import type { IrDialect } from "./dialects.ts";
import { COURSE_OPERATORS, resultName } from "./names.ts";

/** An expression. A constant stays a number until it is put in a node, so that it can be folded. */
export type ExpressionText = string | bigint;

export const WORD = BigInt(WORD_BYTES);

const KEYWORD_OF: ReadonlyMap<BinaryOp, string> = new Map([...COURSE_OPERATORS].map(([word, op]) => [op, word]));

export function nodeText(head: string, ...parts: readonly ExpressionText[]): string {
  return `(${[head, ...parts.map((part) => (typeof part === "bigint" ? `(CONST ${part})` : part))].join(" ")})`;
}

export function functionText(symbol: string, statements: readonly string[]): string {
  return `  (FUNC ${symbol}\n    (SEQ\n${statements.map((statement) => `      ${statement}`).join("\n")}))`;
}

export class Nodes {
  /** With `folds`, no operator is left with two constants, unless it divides by zero. */
  constructor(
    readonly dialect: IrDialect,
    private readonly folds: boolean,
  ) {}

  argument(position: number): string {
    return `(TEMP _ARG${position + this.dialect.countsFrom})`;
  }

  result(position: number): string {
    return `(TEMP ${resultName(position, this.dialect.countsFrom)})`;
  }

  /** A statement, which leaves the results in `result(0)` and so on. */
  call(callee: ExpressionText, args: readonly ExpressionText[], resultCount: number): string {
    const { calls } = this.dialect;
    if (calls === "expression") return nodeText("EXP", nodeText("CALL", callee, ...args));
    return nodeText(calls === "counted" ? `CALL_STMT ${resultCount}` : "CALL_STMT", callee, ...args);
  }

  /** The course has at most one unsigned comparison. Flipping both sign bits makes it a signed one. */
  operation(op: BinaryOp, a: ExpressionText, b: ExpressionText): ExpressionText {
    const folded = this.folds && typeof a === "bigint" && typeof b === "bigint" ? fold(op, a, b) : null;
    if (folded !== null) return folded;
    if (op === "ugt") return this.operation("ult", b, a);
    if (op === "ule" || op === "uge") return this.operation("xor", this.operation(COMPARISONS[op].negated, a, b), 1n);
    if (op === "ult" && !this.dialect.hasUlt)
      return this.operation("lt", this.operation("xor", a, MIN_INT), this.operation("xor", b, MIN_INT));
    return nodeText(present(KEYWORD_OF.get(op), `course operator for ${op}`), a, b);
  }

  /** The address of a word, counting from `base`. */
  word(base: ExpressionText, position: number): ExpressionText {
    return position === 0 ? base : this.operation("add", base, BigInt(position) * WORD);
  }

  store(address: ExpressionText, value: ExpressionText): string {
    return nodeText("MOVE", nodeText("MEM", address), value);
  }
}
