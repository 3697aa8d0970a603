// What C and LLVM both need to know of an SSA function: which values are arrays, and which cell an access names.
// Only an access does pointer arithmetic, since only there is the address sure to lie within its array. Any other
// address is a word. A word and an array convert to each other without loss, so the kinds affect speed, not meaning.
import { present } from "../core/invariant.ts";
import { addTo } from "../core/maps.ts";
import { guardOf, hasEffect, isAllocation } from "../ir/effects.ts";
import { type Access, type Instr, type InstrOf, type IrFunction, type IrModule, instrsOf } from "../ir/ir.ts";
import { type Datum, WORD_BYTES } from "../ir/module.ts";
import { isConstant, isValue, type Operand, type Value } from "../ir/operand.ts";
import type { BinaryOp } from "../ir/operators.ts";
import type { Target } from "../machine/target/target.ts";
import type { Namer } from "./namer.ts";
import { Signatures, type TypedSignature, type ValueKind } from "./signatures.ts";

/** Cell number `index + offset` of `base`. */
interface Cell {
  readonly base: Operand;
  readonly index: Operand | null;
  readonly offset: bigint;
}

export class TypedModule {
  readonly signatures: Signatures;
  readonly data: ReadonlyMap<string, Datum>;
  /** What the output calls each symbol of the module. */
  readonly names = new Map<string, string>();

  constructor(
    readonly module: IrModule,
    readonly target: Target,
  ) {
    this.signatures = new Signatures(module, target.convention.argumentRegisters.length);
    this.data = new Map(module.data.map((datum) => [datum.name, datum]));
  }

  nameOf(symbol: string): string {
    return present(this.names.get(symbol), `symbol ${symbol}`);
  }
}

const WORD = BigInt(WORD_BYTES);
const WORD_SHIFT = BigInt(Math.log2(WORD_BYTES));

/** What a global of one word holds; null for any other datum. */
export function variableKind(datum: Datum | undefined): ValueKind | null {
  if (datum?.kind !== "global" || datum.words.length !== 1) return null;
  return datum.words[0].kind === "symbol" ? "array" : "word";
}

/** A division that can neither trap nor overflow, so the other language's own operator will do. */
export function hasPositiveDivisor(instr: InstrOf<BinaryOp>): boolean {
  return guardOf(instr) !== undefined || (instr.args[1].kind === "const" && instr.args[1].value > 0n);
}

/** The base of the two function printers. */
export class TypedFunction<Module extends TypedModule = TypedModule> {
  readonly signature: TypedSignature;
  private readonly definitions = new Map<Operand, Instr>();
  private readonly arrays = new Set<Value>();
  private readonly used = new Set<Operand>();

  constructor(
    protected readonly fn: IrFunction,
    protected readonly module: Module,
    protected readonly namer: Namer,
  ) {
    this.signature = module.signatures.of(fn.name);
    const instrs = instrsOf(fn);
    for (const instr of instrs) for (const result of instr.results) this.definitions.set(result, instr);
    this.findArrays(instrs);
    this.findUsed(instrs);
  }

  /** The signature may have more parameters than the function. */
  paramNames(): string[] {
    const { params } = this.fn;
    return this.signature.params.map((_, k) =>
      k < params.length ? this.namer.of(params[k]) : this.namer.fresh("unused"),
    );
  }

  kindOf(operand: Operand): ValueKind {
    if (operand.kind === "symbol") return this.module.data.has(operand.name) ? "array" : "word";
    return isValue(operand) && this.arrays.has(operand) ? "array" : "word";
  }

  /** What the accessed word holds. */
  kindAt(access: Access): ValueKind {
    return this.variableAt(access)?.kind ?? (access.alias === "array" ? "array" : "word");
  }

  /** The global that an access names, if that is a variable of one word. */
  variableAt({ alias, args: [address] }: Access): { name: string; kind: ValueKind } | null {
    if (alias !== "global" || address.kind !== "symbol") return null;
    const kind = variableKind(this.module.data.get(address.name));
    return kind && { name: address.name, kind };
  }

  /** Guards mean nothing at run time, so they are 0 wherever a program computes with one. */
  isGuard(operand: Operand): boolean {
    const op = this.definitions.get(operand)?.op;
    return op === "check" || op === "checknull" || op === "assume";
  }

  isUsed(value: Value): boolean {
    return this.used.has(value) && !this.isGuard(value);
  }

  /** False for the address arithmetic that accesses have absorbed, and for whatever else nothing needs. */
  isNeeded(instr: Instr): boolean {
    return hasEffect(instr) || instr.results.some((result) => this.isUsed(result));
  }

  cellOf({ alias, args: [address] }: Access): Cell {
    const whole = { base: address, index: null, offset: 0n };
    if (alias === "any") return whole;
    const [start, bytes] = this.summands(address).find(([, right]) => right.kind === "const") ?? [address, null];
    if (bytes?.kind === "const" && bytes.value % WORD !== 0n) return whole;
    const offset = bytes?.kind === "const" ? bytes.value / WORD : 0n;
    if (this.kindOf(start) === "array") return { base: start, index: null, offset };
    for (const [base, scaled] of this.summands(start)) {
      const index = this.unscaled(scaled);
      if (index && this.kindOf(base) === "array") return { base, index, offset };
    }
    return whole;
  }

  /** In both orders; none unless the operand is a sum. */
  private summands(operand: Operand): (readonly [Operand, Operand])[] {
    const sum = this.definitions.get(operand);
    if (sum?.op !== "add") return [];
    return [0, 1].map((k) => [sum.args[k] as Operand, sum.args[1 - k] as Operand]);
  }

  private unscaled(bytes: Operand): Operand | null {
    const product = this.definitions.get(bytes);
    if (product?.op === "mul") return isConstant(product.args[1], WORD) ? product.args[0] : null;
    return product?.op === "shl" && isConstant(product.args[1], WORD_SHIFT) ? product.args[0] : null;
  }

  private findArrays(instrs: readonly Instr[]): void {
    for (const [k, param] of this.fn.params.entries()) if (this.signature.params[k] === "array") this.arrays.add(param);
    const copies = new Map<Operand, Value[]>();
    for (const instr of instrs) {
      const sources =
        instr.op === "select" ? instr.args.slice(1) : ["copy", "phi"].includes(instr.op) ? instr.args : [];
      const isArray = this.makesArray(instr) || sources.some((source) => this.kindOf(source) === "array");
      for (const result of instr.results) {
        for (const source of sources) addTo(copies, source, result);
        if (isArray) this.arrays.add(result);
      }
    }
    for (const array of this.arrays) for (const copy of copies.get(array) ?? []) this.arrays.add(copy);
  }

  private makesArray(instr: Instr): boolean {
    if (instr.op === "call") return this.module.signatures.ofCall(instr, this.fn).results[0] === "array";
    return isAllocation(instr) || (instr.op === "load" && this.kindAt(instr) === "array");
  }

  private findUsed(instrs: readonly Instr[]): void {
    const needed = new Set(instrs.filter(hasEffect));
    for (const instr of needed) {
      for (const operand of this.inputsOf(instr)) {
        this.used.add(operand);
        const definition = this.definitions.get(operand);
        if (definition) needed.add(definition);
      }
    }
  }

  private inputsOf(instr: Instr): readonly Operand[] {
    if (instr.op !== "load" && instr.op !== "store") return guardOf(instr) ? instr.args.slice(0, -1) : instr.args;
    const { base, index } = this.cellOf(instr);
    return [base, ...(index ? [index] : []), ...(instr.op === "store" ? [instr.args[1]] : [])];
  }
}
