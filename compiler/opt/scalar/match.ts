// Fits a rule's pattern to an instruction and the definitions of its operands, and builds the result.
import { invariant, present } from "../../core/invariant.ts";
import { throughCopies } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import type { Instr } from "../../ir/ir.ts";
import { isConstant, type Operand, sameOperand, type Value } from "../../ir/operand.ts";
import { type BinaryOp, foldOperands, isComparison, isOperator } from "../../ir/operators.ts";
import { type Letter, type OperationPattern, type Rule, type RulePattern, standsForConstant } from "./rule.ts";

export type Bindings = Record<Letter, Operand | null>;

/** How many definitions back the proof that a value is 0 or 1 may go. */
const TRUTH_DEPTH = 2;

/** What the rule's letters stand for, or null if its pattern does not fit. The operands have been seen through copies. */
export function match(edit: Editor, rule: Rule, operands: readonly Operand[]): Bindings | null {
  const { args } = rule.pattern;
  for (let k = 0; k < args.length; k++) if (!matchesRoot(edit, args[k], operands[k])) return null;
  const bound: Bindings = { x: null, y: null, z: null, b: null, c: null, d: null, k: null };
  return args.every((term, k) => bind(edit, term, operands[k], bound)) ? bound : null;
}

/** b is not known to be 0 or 1; the constants fail the rule's `when`; or an inner result has other uses. */
export type UnmetCondition = "truth" | "constants" | "shared";

/** Null if a rule whose pattern fits also applies. */
export function unmetCondition(edit: Editor, rule: Rule, bound: Bindings, instr: Instr): UnmetCondition | null {
  const { b, c, d, k } = bound;
  if (b && !isTruthValue(edit, b, TRUTH_DEPTH)) return "truth";
  if (rule.when && !rule.when.holds({ c: numberIn(c), d: numberIn(d), k: numberIn(k) })) return "constants";
  return rule.unshared && !isUnshared(edit, rule.pattern, instr) ? "shared" : null;
}

/** The test at the top of a term, which rules out nearly every rule before anything is allocated. */
function matchesRoot(edit: Editor, term: RulePattern, operand: Operand): boolean {
  if (term.kind === "const") return isConstant(operand, term.value);
  if (term.kind === "operation") return edit.definitionOf(operand)?.op === term.op;
  return operand.kind === "const" || !standsForConstant(term.letter);
}

function bind(edit: Editor, term: RulePattern, operand: Operand, bound: Bindings): boolean {
  if (!matchesRoot(edit, term, operand)) return false;
  if (term.kind === "const") return true;
  if (term.kind === "operation") {
    const { args } = present(edit.definitionOf(operand), "definition");
    return term.args.every((inner, k) => bind(edit, inner, throughCopies(edit, args[k]), bound));
  }
  const earlier = bound[term.letter];
  if (earlier) return sameOperand(earlier, operand);
  bound[term.letter] = operand;
  return true;
}

function numberIn(operand: Operand | null): bigint {
  return operand?.kind === "const" ? operand.value : 0n;
}

function isTruthValue(edit: Editor, operand: Operand, depth: number): boolean {
  if (operand.kind !== "value") return isConstant(operand, 0n) || isConstant(operand, 1n);
  const definition = edit.definitionOf(operand);
  if (operand.type?.kind === "bool" || (definition && isComparison(definition.op))) return true;
  if (definition?.op === "load" && definition.alias === "bool") return true;
  if (!definition || depth === 0 || !["phi", "copy", "and", "or", "xor"].includes(definition.op)) return false;
  return definition.args.every((arg) => isTruthValue(edit, arg, depth - 1));
}

/** The inner operations that the pattern matched have no user but this instruction. */
function isUnshared(edit: Editor, { args }: OperationPattern, instr: Instr): boolean {
  return args.every((term, k) => term.kind !== "operation" || hasOneUse(edit, instr.args[k]));
}

function hasOneUse(edit: Editor, operand: Operand): boolean {
  if (operand.kind !== "value" || edit.countUses(operand) > 1) return false;
  const definition = edit.definitionOf(operand);
  return definition?.op !== "copy" || hasOneUse(edit, definition.args[0]);
}

/** An operation in a rule's result: an instruction that still lacks its result. */
export type NewOperation =
  | { readonly op: BinaryOp; readonly args: readonly [Operand, Operand] }
  | { readonly op: "select"; readonly args: readonly [Operand, Operand, Operand] };

/** The term with its letters filled in and its constants folded. `emit` gives each inner operation a value. */
export function instantiate(
  term: RulePattern,
  bound: Bindings,
  emit: (inner: NewOperation) => Value,
): Operand | NewOperation {
  if (term.kind === "const") return term;
  if (term.kind === "letter") return present(bound[term.letter], `${term.letter} in a rule's pattern`);
  const [x, y, z] = term.args
    .map((inner) => instantiate(inner, bound, emit))
    .map((arg) => ("op" in arg ? emit(arg) : arg));
  if (term.op === "select") return { op: term.op, args: [x, y, z] };
  invariant(isOperator(term.op), "a rule's result may only have operators and selects");
  return foldOperands(term.op, x, y) ?? { op: term.op, args: [x, y] };
}
