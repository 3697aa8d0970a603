// Which pointers are known not to be null: a forward problem, whose meet is the intersection. Needs SSA form, so a
// fact is never killed. A pointer is not null once it is new, has been checked, or has been compared with null; and a
// φ's result is not null on an edge where its argument is not.
import { BitSet } from "../../core/bit-set.ts";
import type { DataflowProblem } from "../../graph/dataflow.ts";
import { reachableFrom } from "../../graph/graph.ts";
import { throughAllCopies } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import { calleeName, isAllocation } from "../../ir/effects.ts";
import { type Block, type Instr, type IrModule, phiArg, testOnEdge } from "../../ir/ir.ts";
import { LIBRARY } from "../../ir/library.ts";
import { methodName } from "../../ir/module.ts";
import { isConstant, type Operand, showOperand } from "../../ir/operand.ts";

export interface NonNullProblem extends DataflowProblem<Block> {
  /** Whether the facts say that this pointer is not null. */
  holds(facts: BitSet, pointer: Operand): boolean;
  /** Whether the instruction's result is new memory. */
  allocates(instr: Instr | null): boolean;
}

/** What is known of a module's functions, by name. */
export interface NonNullFunctions {
  /** Their first parameter is not null. */
  readonly methods: ReadonlySet<string>;
  /** Their result is new. */
  readonly allocators: ReadonlySet<string>;
}

export function nonNullFunctionsOf({ classes = [], externs }: IrModule): NonNullFunctions {
  return {
    methods: new Set(classes.flatMap(({ name, methods }) => methods.map((method) => methodName(name, method)))),
    allocators: new Set(externs.filter(({ linkName }) => LIBRARY.get(linkName)?.allocates).map(({ name }) => name)),
  };
}

/** Only the `wanted` pointers are followed, and those that φs make them of. */
export function nonNullProblem(edit: Editor, wanted: readonly Operand[], known: NonNullFunctions): NonNullProblem {
  const allocates = (instr: Instr | null): boolean =>
    instr?.op === "call" ? known.allocators.has(calleeName(instr) ?? "") : isAllocation(instr);
  const original = (operand: Operand): Operand => throughAllCopies(edit, operand);
  const pointers = [
    ...reachableFrom(wanted.map(original), (pointer) => {
      const phi = edit.definitionOf(pointer);
      return phi?.op === "phi" ? phi.args.map(original) : [];
    }),
  ].filter(({ kind }) => kind === "value");
  const factOf = new Map(pointers.map((pointer, fact) => [pointer, fact]));

  function set(facts: BitSet, pointer: Operand | null | undefined, isNonNull = true): void {
    const fact = pointer ? factOf.get(original(pointer)) : undefined;
    if (fact !== undefined && isNonNull) facts.add(fact);
    else if (fact !== undefined) facts.delete(fact);
  }

  function holds(facts: BitSet, pointer: Operand): boolean {
    const fact = factOf.get(original(pointer));
    return fact === undefined ? original(pointer).kind === "symbol" : facts.has(fact);
  }

  const boundary = new BitSet(pointers.length);
  if (known.methods.has(edit.fn.name)) set(boundary, edit.fn.params[0]);
  return {
    direction: "forward",
    meet: "intersection",
    size: pointers.length,
    describe: (fact) => showOperand(pointers[fact]),
    boundary,
    holds,
    allocates,
    transfer({ body }, facts) {
      for (const instr of body)
        set(facts, instr.op === "checknull" ? instr.args[0] : allocates(instr) ? instr.results[0] : null);
    },
    alongEdge(from, to, facts) {
      set(facts, testedOnEdge(edit, from, to));
      const arriving = to.phis.map((phi) => holds(facts, phiArg(phi, from)));
      for (const [k, phi] of to.phis.entries()) set(facts, phi.results[0], arriving[k]);
    },
  };
}

/** The pointer that the branch of `from` has found to differ from null, if it goes to `to`. */
export function testedOnEdge(edit: Editor, { terminator }: Block, to: Block): Operand | null {
  if (terminator.op !== "branch" || testOnEdge(terminator, to) !== "ne") return null;
  const [left, right] = terminator.args.map((arg) => throughAllCopies(edit, arg));
  return isConstant(right, 0n) ? left : isConstant(left, 0n) ? right : null;
}
