// Expressions, as value numbering sees them: an operator and the value numbers of its operands.
// A value number is an operand: a constant, a symbol, or the first value that was found to have that number.
import { addTo } from "../../core/maps.ts";
import { isBinary, isRepeatable } from "../../ir/effects.ts";
import { type Block, type Instr, phiArg } from "../../ir/ir.ts";
import { type Operand, sameOperand, showOperand } from "../../ir/operand.ts";
import { COMPARISONS, isComparison, isOperator, OPERATORS } from "../../ir/operators.ts";

export interface Expression {
  readonly op: Instr["op"];
  readonly args: readonly Operand[];
  /** A φ's block: φs of different blocks choose by different paths, so they never match. */
  readonly block?: Block;
}

export type NumberOf = (operand: Operand) => Operand;

/** Its result, or its trap, follows from its operands alone. */
export function isNumberable(instr: Instr): boolean {
  return instr.op === "phi" || isRepeatable(instr);
}

/** What an instruction computes. A division's guard is left out: it says where it may run, not what it gives. */
export function expressionOf(instr: Instr, numberOf: NumberOf = (operand) => operand): Expression {
  const { op, block } = instr;
  const args: readonly Operand[] = instr.args;
  if (instr.op === "phi") return { op, args: block.preds.map((pred) => numberOf(phiArg(instr, pred))), block };
  return { op, args: isBinary(instr) ? [numberOf(args[0]), numberOf(args[1])] : args.map(numberOf), block: undefined };
}

/** One spelling for `a + b` and `b + a`, and for `a < b` and `b > a`. `allCommute` is the bug `commute-sub`. */
export function canonical(expression: Expression, allCommute = false): Expression {
  const { op, args } = expression;
  if (!isOperator(op) || orderOf(args[0]) <= orderOf(args[1])) return expression;
  if (isComparison(op)) return { op: COMPARISONS[op].swapped, args: [args[1], args[0]], block: undefined };
  return allCommute || OPERATORS[op].commutative ? { op, args: [args[1], args[0]], block: undefined } : expression;
}

function orderOf(operand: Operand): number {
  return operand.kind === "value" ? operand.id : operand.kind === "symbol" ? 2 ** 29 : 2 ** 29 + 1;
}

export function showExpression({ op, args }: Expression): string {
  const shown = args.map(showOperand);
  if (op === "phi") return `φ(${shown.join(", ")})`;
  if (op === "check") return `check ${shown.join(" < ")}`;
  if (op === "copy") return shown[0];
  return isOperator(op) ? shown.slice(0, 2).join(` ${OPERATORS[op].sign} `) : `${op} ${shown.join(", ")}`;
}

interface Entry<T> {
  readonly expression: Expression;
  item: T;
}

/** A hash table whose keys are expressions. */
export class ExpressionTable<T> {
  /** In the order in which they were first set. */
  readonly entries: Entry<T>[] = [];
  private readonly buckets = new Map<number, Entry<T>[]>();

  get(expression: Expression): T | undefined {
    return entryIn(this.buckets.get(hashOf(expression)), expression)?.item;
  }

  set(expression: Expression, item: T): void {
    const hash = hashOf(expression);
    const known = entryIn(this.buckets.get(hash), expression);
    if (known) {
      known.item = item;
      return;
    }
    const entry = { expression, item };
    this.entries.push(entry);
    addTo(this.buckets, hash, entry);
  }
}

function entryIn<T>(bucket: readonly Entry<T>[] | undefined, wanted: Expression): Entry<T> | undefined {
  if (bucket) for (const entry of bucket) if (sameExpression(entry.expression, wanted)) return entry;
  return undefined;
}

function sameExpression(a: Expression, b: Expression): boolean {
  if (a.op !== b.op || a.block !== b.block || a.args.length !== b.args.length) return false;
  for (let k = 0; k < a.args.length; k++) if (!sameOperand(a.args[k], b.args[k])) return false;
  return true;
}

function hashOf({ op, args, block }: Expression): number {
  let hash = op.charCodeAt(0) + 128 * (block?.id ?? 0);
  for (let k = 0; k < args.length; k++) hash = (Math.imul(hash, 0x9e3779b1) + hashOfOperand(args[k])) | 0;
  return hash & 0x3fffffff;
}

function hashOfOperand(operand: Operand): number {
  if (operand.kind === "value") return operand.id;
  if (operand.kind === "const") return ~Number(operand.value % 1_000_000_007n);
  let hash = 0;
  for (let at = 0; at < operand.name.length; at++) hash = (hash * 31 + operand.name.charCodeAt(at)) | 0;
  return hash;
}
