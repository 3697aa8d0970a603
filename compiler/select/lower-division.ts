// Decides how each division and remainder of a block is computed. A divide instruction is the last resort.
import type { DefUse } from "../ir/def-use.ts";
import { guardOf } from "../ir/effects.ts";
import type { Block, Instr, InstrOf } from "../ir/ir.ts";
import { constant, isConstant, type Operand, showOperand, type Value } from "../ir/operand.ts";
import type { DivisionOp } from "../ir/operators.ts";
import { biased, exactLog2, finish, type LastStep, type Method, signedQuotient, unsignedQuotient } from "./division.ts";
import { isDivision, type Operations } from "./operation.ts";

export type Division = InstrOf<DivisionOp>;

export type DivisionEvent =
  | { kind: "reduce"; instr: Division; method: Method | { readonly how: "mask" | "zero-test" } }
  | { kind: "share"; instr: Division; quotient: Value };

export function isRemainder({ op }: Division): boolean {
  return op === "rem" || op === "urem";
}

function isSigned({ op }: Division): boolean {
  return op === "div" || op === "rem";
}

/** The same for a division and a remainder of the same operands. */
function keyOf(instr: Division): string {
  return `${isSigned(instr)} ${showOperand(instr.args[0])} ${showOperand(instr.args[1])}`;
}

export function divides(instr: Instr): instr is Division {
  return isDivision(instr.op);
}

function testsForZero(user: Instr): boolean {
  const test = user.op === "branch" ? user.test : user.op;
  return (test === "eq" || test === "ne") && user.args.some((arg) => isConstant(arg, 0n));
}

export class Divisions {
  private readonly quotients = new Map<string, Value>();
  private readonly wanted = new Set<string>();

  constructor(
    block: Block,
    private readonly out: Operations,
    private readonly uses: () => DefUse,
  ) {
    for (const instr of block.body) if (divides(instr) && !isRemainder(instr)) this.wanted.add(keyOf(instr));
  }

  lower(instr: Division): DivisionEvent | null {
    const [x, divisor] = instr.args;
    const known = this.quotients.get(keyOf(instr));
    if (known) {
      this.define(instr, isRemainder(instr) ? this.remainder(instr, known) : ["copy", known]);
      return { kind: "share", instr, quotient: known };
    }
    if (divisor.kind !== "const" || divisor.value === 0n) return this.divide(instr);
    const masked = isRemainder(instr) ? this.mask(instr, divisor.value) : null;
    if (masked) return masked;

    const { method, last } = (isSigned(instr) ? signedQuotient : unsignedQuotient)(this.out, x, divisor.value);
    const quotient = isRemainder(instr) ? finish(this.out, last) : instr.results[0];
    this.define(instr, isRemainder(instr) ? this.remainder(instr, quotient) : last);
    this.quotients.set(keyOf(instr), quotient);
    return { kind: "reduce", instr, method };
  }

  private divide(instr: Division): DivisionEvent | null {
    const operands = instr.args.slice(0, 2);
    const details = { safe: guardOf(instr) !== undefined };
    if (!isRemainder(instr) || !this.wanted.has(keyOf(instr))) {
      this.out.main(instr.op, instr.results[0], operands, details);
      if (!isRemainder(instr)) this.quotients.set(keyOf(instr), instr.results[0]);
      return null;
    }
    const quotient = this.out.names.temporary();
    this.out.part(isSigned(instr) ? "div" : "udiv", quotient, operands, details);
    this.quotients.set(keyOf(instr), quotient);
    this.define(instr, this.remainder(instr, quotient));
    return { kind: "share", instr, quotient };
  }

  /** A remainder by a power of two is in the dividend's low bits. */
  private mask(instr: Division, divisor: bigint): DivisionEvent | null {
    const [x] = instr.args;
    const size = isSigned(instr) && divisor < 0n ? -divisor : BigInt.asUintN(64, divisor);
    const shift = exactLog2(size);
    if (shift === null) return null;
    const exact = !isSigned(instr) || shift === 0;
    if (exact || this.uses().usersOf(instr.results[0]).every(testsForZero)) {
      this.define(instr, ["and", x, constant(size - 1n)]);
      return { kind: "reduce", instr, method: { how: exact ? "mask" : "zero-test" } };
    }
    this.define(instr, ["sub", x, this.out.compute("and", biased(this.out, x, shift), constant(-size))]);
    return { kind: "reduce", instr, method: { how: "biased-shift", shift } };
  }

  private remainder({ args: [x, divisor] }: Division, quotient: Operand): LastStep {
    return ["sub", x, this.out.compute("mul", quotient, divisor)];
  }

  private define(instr: Division, [op, ...args]: LastStep): void {
    this.out.main(op, instr.results[0], args);
  }
}
