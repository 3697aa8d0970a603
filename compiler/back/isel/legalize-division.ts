// Decides how each division and remainder of a block is computed. A divide instruction is the last resort.
import { addTo } from "../../core/maps.ts";
import type { DefUse } from "../../ir/def-use.ts";
import { guardOf, isDivisionInstr, isRemainder } from "../../ir/effects.ts";
import type { Block, Division, Instr } from "../../ir/ir.ts";
import { constant, isConstant, type Operand, showOperand, type Value } from "../../ir/operand.ts";
import type { Operations } from "../../machine/target/operation.ts";
import type { Shapes } from "../../machine/target/shapes.ts";
import { draftsOf } from "../../machine/target/tile.ts";
import {
  biased,
  type DivisionMethod,
  exactLog2,
  type FinalOp,
  finish,
  signedQuotient,
  unsignedQuotient,
} from "./division.ts";

export type DivisionEvent =
  | { kind: "reduce"; instr: Division; method: DivisionMethod | { readonly how: "mask" | "zero-test" } }
  | { kind: "share"; instr: Division };

function isSigned({ op }: Division): boolean {
  return op === "div" || op === "rem";
}

/** The same for a division and a remainder of the same operands. */
function keyOf(instr: Division): string {
  return `${isSigned(instr)} ${showOperand(instr.args[0])} ${showOperand(instr.args[1])}`;
}

function testsForZero(user: Instr): boolean {
  const test = user.op === "branch" ? user.test : user.op;
  return (test === "eq" || test === "ne") && user.args.some((arg) => isConstant(arg, 0n));
}

export class Divisions {
  /** What the block has computed so far, by key. */
  private readonly quotients = new Map<string, Value>();
  private readonly remainders = new Map<string, Value>();
  private readonly all = new Map<string, Division[]>();

  constructor(
    block: Block,
    private readonly out: Operations,
    private readonly shapes: Shapes,
    private readonly uses: () => DefUse,
  ) {
    for (const instr of block.body) if (isDivisionInstr(instr)) addTo(this.all, keyOf(instr), instr);
  }

  lower(instr: Division): DivisionEvent | null {
    if (this.reuse(instr)) return { kind: "share", instr };
    const [x, divisor] = instr.args;
    if (divisor.kind !== "const" || divisor.value === 0n) {
      this.divide(instr);
      return null;
    }
    const masked = isRemainder(instr) ? this.mask(instr, divisor.value) : null;
    if (masked) return masked;

    const { method, last } = (isSigned(instr) ? signedQuotient : unsignedQuotient)(this.out, x, divisor.value);
    const quotient = isRemainder(instr) ? finish(this.out, last) : instr.results[0];
    this.define(instr, isRemainder(instr) ? this.remainder(instr, quotient) : last);
    this.quotients.set(keyOf(instr), quotient);
    return { kind: "reduce", instr, method };
  }

  private reuse(instr: Division): boolean {
    const quotient = this.quotients.get(keyOf(instr));
    if (!quotient) return false;
    const same = isRemainder(instr) ? this.remainders.get(keyOf(instr)) : quotient;
    if (same !== instr.results[0]) this.define(instr, same ? ["copy", same] : this.remainder(instr, quotient));
    return true;
  }

  /** One division serves for both results, so the first of a pair also does the work of the second. */
  private divide(instr: Division): void {
    const [key, operands, safe] = [keyOf(instr), instr.args.slice(0, 2), guardOf(instr) !== undefined];
    const partner = this.all.get(key)?.find((other) => other.op !== instr.op);
    if (!partner) {
      this.out.main(instr.op, instr.results[0], operands, { safe });
      return;
    }
    const [quotient, remainder] = (isRemainder(instr) ? [partner, instr] : [instr, partner]).map(
      ({ results }) => results[0],
    );
    const [x, divisor] = operands.map((operand) => this.out.inValue(operand));
    const code = draftsOf(
      this.shapes.divideBoth(quotient, remainder, isSigned(instr) ? "div" : "udiv", x, divisor, safe),
    );
    for (const draft of code) this.out.ready(draft, draft === code[0] ? instr.id : null);
    this.quotients.set(key, quotient);
    this.remainders.set(key, remainder);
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

  private remainder({ args: [x, divisor] }: Division, quotient: Operand): FinalOp {
    return ["sub", x, this.out.compute("mul", quotient, divisor)];
  }

  private define(instr: Division, [op, ...args]: FinalOp): void {
    this.out.main(op, instr.results[0], args);
  }
}
