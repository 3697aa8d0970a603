// Comparisons on machines that have flags. Setting the flags and reading them is one instruction of the machine IR:
// its opcode joins the two, as in `cmp+j`, and its arguments start with the test and its two sides.
import { invariant } from "../../core/invariant.ts";
import { type Constant, constant } from "../../ir/operand.ts";
import { COMPARISONS, type CompareOp } from "../../ir/operators.ts";
import { type DraftInput, draft } from "../../machine/draft.ts";
import type { Argument, MachineDraft, MachineOperand } from "../../machine/ir.ts";
import { testOf } from "../../machine/target/expression-tree.ts";
import type { Term } from "../../machine/target/meaning.ts";
import { binary, type Meaning, read, setResult } from "../../machine/target/meaning-terms.ts";
import type { TileContext } from "../../machine/target/tile.ts";

export interface Condition {
  /** What sets the flags, if not `cmp`: the opcode that compares the operands' common bits with zero. */
  readonly how?: string;
  readonly test: CompareOp;
  readonly left: DraftInput;
  readonly right: DraftInput;
}

/** Builds the operand tile for a `cmp` node. */
export function comparison({ node }: TileContext, left: DraftInput, right: DraftInput): Condition {
  return { test: testOf(node), left, right };
}

/** Builds the operand tile that compares `x & mask` with zero by the opcode `how`. */
export function bitTest(how: string): (out: TileContext, x: DraftInput, mask: DraftInput, zero: Constant) => Condition {
  return (out, x, mask) => ({ ...comparison(out, x, mask), how });
}

export function checkIndex(index: DraftInput, length: DraftInput): MachineDraft {
  return draft("check", [], [index, length]);
}

export function withFlags(
  then: string,
  defs: MachineOperand[],
  condition: Condition,
  ...rest: DraftInput[]
): MachineDraft {
  const { how = "cmp", test, left, right } = condition;
  return draft(`${how}+${then}`, defs, [{ kind: "test", test }, left, right, ...rest]);
}

export function testIn(arg: Argument, negated = false): CompareOp {
  invariant(arg.kind === "test", "a comparison starts with its test");
  return negated ? COMPARISONS[arg.test].negated : arg.test;
}

/** A target's names for the halves of these instructions. */
interface FlagOpcodes {
  readonly testBits: string;
  readonly branch: string;
  readonly set: string;
  readonly select: string;
}

export function flagMeanings({ testBits, branch, set, select }: FlagOpcodes): [string, Meaning][] {
  return ["cmp", testBits].flatMap((how): [string, Meaning][] => {
    const condition = ([test, left, right]: readonly Argument[]): Term =>
      how === testBits
        ? binary(testIn(test), binary("and", read(left), read(right)), constant(0))
        : binary(testIn(test), read(left), read(right));
    return [
      [`${how}+${branch}`, ({ args }) => ({ kind: "branch", condition: condition(args) })],
      [`${how}+${set}`, ({ args }) => setResult(condition(args))],
      [
        `${how}+${select}`,
        ({ args }) => setResult({ kind: "select", condition: condition(args), yes: read(args[3]), no: read(args[4]) }),
      ],
    ];
  });
}
