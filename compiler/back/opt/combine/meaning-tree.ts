// An instruction's meaning as a tree, for the recognizer.
import { constant, type Value } from "../../../ir/operand.ts";
import { isDivision } from "../../../ir/operators.ts";
import type { MachineDraft } from "../../../machine/ir.ts";
import { type InnerOp, leafNode, makeNode, type TreeNode } from "../../../machine/target/expression-tree.ts";
import type { Effect, Term } from "../../../machine/target/meaning.ts";
import type { Details } from "../../../machine/target/operation.ts";

/** The tree to put in the place of a value, if there is one. */
type Substitution = (value: Value) => TreeNode | null;

/** Null for what tiles do not cover, such as calls, and for divisions, which must trap where they stand. */
export function treeOfMeaning(
  instr: MachineDraft,
  effects: readonly Effect[],
  substitute: Substitution,
): TreeNode | null {
  function made(op: InnerOp, terms: readonly Term[], details?: Details): TreeNode | null {
    const kids = terms.map(treeOfTerm);
    return kids.every((kid) => kid !== null) ? makeNode(op, kids, details) : null;
  }

  function treeOfTerm(term: Term): TreeNode | null {
    switch (term.kind) {
      case "register":
        return null;
      case "operand": {
        const { value } = instr.operands[term.index];
        return substitute(value) ?? leafNode(value);
      }
      case "binary":
        return isDivision(term.op) ? null : made(term.op, [term.left, term.right]);
      case "select":
        return made("select", [term.condition, term.yes, term.no]);
      case "load":
        return made("load", [term.address], { alias: term.alias });
      default:
        return leafNode(term);
    }
  }

  if (effects.length !== 1) return null;
  const [effect] = effects;
  switch (effect.kind) {
    case "set":
      return effect.place.kind === "operand" ? treeOfTerm(effect.value) : null;
    case "store":
      return made("store", [effect.address, effect.value], { alias: effect.alias });
    case "check":
      return made("check", [effect.index, effect.length]);
    case "checksize":
      return made("checksize", [effect.size]);
    case "checknull":
      return made("checknull", [effect.pointer]);
    case "branch":
      return made("branch", [effect.condition, constant(0)], { test: "ne" });
    default:
      return null;
  }
}
