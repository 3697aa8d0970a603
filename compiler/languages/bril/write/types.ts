// Gives each value of an SSA function a Bril type. The IR has only words, and a pass may put a bool where an int
// stood, so a value takes the type of what computes it, and `conversions.ts` mends the uses that want another.
import { present } from "../../../core/invariant.ts";
import type { Editor } from "../../../ir/editor.ts";
import { calleeName } from "../../../ir/effects.ts";
import type { Call, Instr } from "../../../ir/ir.ts";
import { FREE_CELLS, isCharacter, PRINT_VALUE, TO_CHARACTER } from "../../../ir/library.ts";
import { isValue, type Operand, type Value } from "../../../ir/operand.ts";
import { type BinaryOp, isComparison } from "../../../ir/operators.ts";
import { BOOL, CHAR, INT, pointerTo, type Signature, type Type } from "../../../ir/source-type.ts";
import { allocatedBy } from "../translate/names.ts";

/** By the name in the IR; `name` is the one in Bril. */
export type BrilSignatures = ReadonlyMap<string, Signature>;

/** A type only ever rises in this order, which ends the search. */
const RANKS: Readonly<Record<string, number>> = { bool: 1, char: 1, int: 2, pointer: 3 };
const ANY_POINTER = pointerTo(INT);

export function isBitwise({ op }: Instr): boolean {
  return op === "and" || op === "or" || op === "xor";
}

/** The kind of type that a call prints, if it prints. */
export function printedKind(call: Call): string | undefined {
  return Object.keys(PRINT_VALUE).find((kind) => PRINT_VALUE[kind].name === calleeName(call));
}

export class ValueTypes {
  private readonly types = new Map<Operand, Type>();
  /** Of the calls that stand for a whole `print`: the kinds of their arguments. */
  readonly prints = new Map<Instr, readonly string[]>();

  /** Optimistic, so that a cycle of φs can be bool. */
  constructor(
    private readonly edit: Editor,
    private readonly signatures: BrilSignatures,
  ) {
    for (const [k, param] of edit.fn.params.entries()) this.types.set(param, this.own.params[k]);
    const worklist = new Set(edit.dominators.order.flatMap(({ phis, body }): Instr[] => [...phis, ...body]));
    for (const instr of worklist) {
      worklist.delete(instr);
      const [result] = instr.results;
      if (!result) continue;
      const [old, type] = [this.types.get(result), this.infer(instr, result)];
      if (old && (old === type || RANKS[type.kind] < RANKS[old.kind] || old.kind === "pointer")) continue;
      this.types.set(result, old && RANKS[type.kind] === RANKS[old.kind] ? INT : type);
      if (this.types.get(result) !== old) for (const user of edit.usersOf(result)) worklist.add(user);
    }
  }

  get own(): Signature {
    return this.signatureOf(this.edit.fn.name);
  }

  signatureOf(name: string): Signature {
    return present(this.signatures.get(name), `Bril function ${name}`);
  }

  /** Null for a constant, which takes the type that its user wants. */
  of(operand: Operand): Type | null {
    return this.types.get(operand) ?? null;
  }

  temporary(type: Type, prefix?: string): Value {
    const value = this.edit.fn.names.temporary(prefix);
    this.types.set(value, type);
    return value;
  }

  /** Computes `left op right` into a new temporary, before `anchor`. */
  compute(anchor: Instr, op: BinaryOp, left: Operand, right: Operand, type = isComparison(op) ? BOOL : INT): Value {
    const result = this.edit.compute(anchor, op, left, right);
    this.types.set(result, type);
    return result;
  }

  isPointer(operand: Operand): boolean {
    return this.of(operand)?.kind === "pointer";
  }

  /** Each is a value of this type or a constant that can be one, and not all are constants. */
  areAll(type: Type, operands: readonly Operand[]): boolean {
    return operands.some(isValue) && operands.every((operand) => this.fits(operand, type));
  }

  /** By position, the types that an instruction needs once it is lowered. Null where an operand is not written. */
  wantedBy(instr: Instr): readonly (Type | null)[] {
    const { args } = instr;
    const [first] = args;
    const result = instr.results[0] ? this.of(instr.results[0]) : null;
    const pointer = this.isPointer(first) ? present(this.of(first), "type") : ANY_POINTER;
    switch (instr.op) {
      case "phi":
        return args.map(() => result);
      case "copy":
        return [this.of(first) ?? result];
      case "branch":
        return [BOOL, null];
      case "return":
        return this.own.results;
      case "load":
        return [this.isPointer(first) ? pointer : pointerTo(result ?? INT)];
      case "store":
        return [pointer, pointer.kind === "pointer" ? pointer.target : INT];
      case "call":
        return [null, ...this.wantedByCall(instr)];
      case "add":
        return [result, INT];
      case "xor":
        return [BOOL, null];
      case "and":
      case "or":
        return [BOOL, BOOL];
      default:
        return isComparison(instr.op) && this.areAll(CHAR, args) ? [CHAR, CHAR] : [INT, INT];
    }
  }

  private wantedByCall(call: Call): readonly Type[] {
    const [name, args] = [calleeName(call) ?? "", call.args.slice(1)];
    const pointerAt = (k: number): Type => (this.isPointer(args[k]) ? present(this.of(args[k]), "type") : ANY_POINTER);
    const kinds = this.prints.get(call);
    if (kinds) return kinds.map((kind, k) => [INT, BOOL, CHAR].find((type) => type.kind === kind) ?? pointerAt(k));
    if (name === FREE_CELLS.name) return [pointerAt(0)];
    return name === TO_CHARACTER.name || allocatedBy(name) ? [INT] : this.signatureOf(name).params;
  }

  private fits(operand: Operand, type: Type): boolean {
    if (operand.kind !== "const") return (this.of(operand) ?? type) === type;
    return type === BOOL ? operand.value === 0n || operand.value === 1n : type !== CHAR || isCharacter(operand.value);
  }

  private infer(instr: Instr, { type: declared }: Value): Type {
    const args: readonly Operand[] = instr.args;
    const known = args.flatMap((arg) => this.of(arg) ?? []);
    const pointer = known.find(({ kind }) => kind === "pointer");
    switch (instr.op) {
      case "phi": {
        const likely = pointer ?? declared ?? known.at(0) ?? INT;
        return likely.kind === "pointer" || args.every((arg) => this.fits(arg, likely)) ? likely : INT;
      }
      case "add":
      case "sub":
        return pointer ?? INT;
      case "load":
        return pointer?.kind === "pointer" ? pointer.target : (declared ?? INT);
      case "call": {
        const name = calleeName(instr) ?? "";
        return name === TO_CHARACTER.name ? CHAR : (allocatedBy(name) ?? this.signatureOf(name).results[0]);
      }
      default:
        return isComparison(instr.op) || (isBitwise(instr) && args.every((arg) => this.fits(arg, BOOL))) ? BOOL : INT;
    }
  }
}
