// Spells a lowered function's blocks in Bril. φs become copies at the ends of their predecessors.
import { orderCopies } from "../../../back/unssa/parallel-copies.ts";
import { present } from "../../../core/invariant.ts";
import type { Span } from "../../../core/source.ts";
import { calleeName } from "../../../ir/effects.ts";
import { type Block, type BodyInstr, type InstrOf, type IrFunction, instrsOf, phiArg } from "../../../ir/ir.ts";
import { FREE_CELLS, TO_CHARACTER } from "../../../ir/library.ts";
import { type Constant, isValue, type Operand, type Value } from "../../../ir/operand.ts";
import { INT, type Type } from "../../../ir/source-type.ts";
import { Namer } from "../../../output/namer.ts";
import { BRIL_BINARY_OPS, type BrilBinaryOp, type BrilInstr, type TypedName } from "../bril.ts";
import { brilName } from "../print.ts";
import { allocatedBy } from "../translate/names.ts";
import type { ValueTypes } from "./types.ts";

/** A double has 11 bits fewer than a word. */
const INEXACT_BITS = 2n ** 11n - 1n;

export class InstrWriter {
  private readonly names = new Map<Value, string>();
  private readonly namer = new Namer(brilName);

  constructor(
    fn: IrFunction,
    private readonly types: ValueTypes,
    private readonly variableOf: (value: Value) => Value,
  ) {
    // The first version of a variable goes by the variable's own name.
    const values = [...fn.params, ...instrsOf(fn).flatMap(({ results }): readonly Value[] => results)].map(variableOf);
    const firsts = new Map<string, Value>();
    for (const value of values) if (value.type && !firsts.has(value.variable)) firsts.set(value.variable, value);
    for (const [variable, value] of firsts) this.names.set(value, this.namer.fresh(variable));
  }

  variable(value: Value): TypedName {
    const leader = this.variableOf(value);
    return {
      name: this.names.get(leader) ?? this.namer.of(leader),
      type: present(this.types.of(value), `type of ${value.name}`),
    };
  }

  /** All but its terminator. */
  bodyOf(block: Block): BrilInstr[] {
    return [...block.body.flatMap((instr) => this.instruction(instr)), ...this.copiesAtEnd(block)];
  }

  /** Those that are written. */
  argsOf(instr: BodyInstr | Block["terminator"]): string[] {
    const wanted = this.types.wantedBy(instr);
    return (instr.args as readonly Operand[]).flatMap((arg, k) =>
      wanted[k] && isValue(arg) ? this.variable(arg).name : [],
    );
  }

  private instruction(instr: BodyInstr): BrilInstr[] {
    if (instr.op === "assume") return [];
    const [first]: readonly Operand[] = instr.args;
    const common = { args: this.argsOf(instr), span: instr.span };
    if (instr.op === "call") return [this.call(instr, common)];
    if (instr.op === "store") return [{ op: "store", dest: null, ...common }];
    const dest = this.variable(instr.results[0] as Value);
    if (instr.op === "copy")
      return first.kind === "const"
        ? this.constant(dest, first.value, instr.span)
        : [{ op: "char2int", dest, ...common }];
    if (instr.op === "load") return [{ op: "load", dest, ...common }];
    if (instr.op === "xor") return [{ op: "not", dest, ...common }];
    if (dest.type.kind === "pointer") return [{ op: "ptradd", dest, ...common }];
    const fits = ([, { does, takes }]: [string, { does: string; takes: Type }]): boolean =>
      does === instr.op && takes === this.types.of(first);
    const [op] = present(Object.entries(BRIL_BINARY_OPS).find(fits), `Bril operation for ${instr.op}`);
    return [{ op: op as BrilBinaryOp, dest, ...common }];
  }

  private call(call: InstrOf<"call">, common: { args: string[]; span: Span }): BrilInstr {
    const name = calleeName(call) ?? "";
    const dest = call.results.length > 0 ? this.variable(call.results[0]) : null;
    if (this.types.prints.has(call)) return { op: "print", dest: null, ...common };
    if (name === FREE_CELLS.name) return { op: "free", dest: null, ...common };
    if (dest && (name === TO_CHARACTER.name || allocatedBy(name)))
      return { op: name === TO_CHARACTER.name ? "int2char" : "alloc", dest, ...common };
    return { op: "call", dest, callee: this.types.signatureOf(name).name, ...common };
  }

  /** brili and any pass in JavaScript read a number as a double, so one that a double cannot hold is built in two parts. */
  private constant(dest: TypedName, value: bigint, span: Span): BrilInstr[] {
    if (BigInt(Number(value)) === value) return [{ op: "const", dest, args: [], value, span }];
    const low = { name: this.namer.of("low"), type: INT };
    return [
      ...this.constant(dest, value & ~INEXACT_BITS, span),
      ...this.constant(low, value & INEXACT_BITS, span),
      { op: "add", dest, args: [dest.name, low.name], span },
    ];
  }

  private copiesAtEnd(block: Block): BrilInstr[] {
    const parallel = block.succs
      .flatMap(({ phis }) => phis)
      .map((phi) => {
        const arg = phiArg(phi, block) as Value | Constant;
        return { to: this.variableOf(phi.results[0]), from: isValue(arg) ? this.variableOf(arg) : arg, span: phi.span };
      });
    const { copies } = orderCopies<Value, Constant, (typeof parallel)[number]>(
      parallel,
      (place) => (isValue(place) ? place.id : null),
      ({ to }) => this.types.temporary(this.variable(to).type),
    );
    return copies.flatMap(({ to, from, span }) =>
      isValue(from)
        ? { op: "id", dest: this.variable(to), args: [this.variable(from).name], span }
        : this.constant(this.variable(to), from.value, span),
    );
  }
}
