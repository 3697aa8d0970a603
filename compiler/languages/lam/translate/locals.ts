// The IR values that hold the variables of one function.
import { present } from "../../../core/invariant.ts";
import type { Names } from "../../../ir/names.ts";
import { constant, type Operand, type SymbolRef, symbol, type Value } from "../../../ir/operand.ts";
import { INT, type Type, UNKNOWN } from "../../../ir/source-type.ts";
import type { CpsAtom } from "../cps/term.ts";
import type { Variable } from "../syntax/ast.ts";
import { INTEGER_TAG, type Representation } from "./representation.ts";

export type TaggedValue = readonly [tag: Operand, payload: Operand];

export const INTEGER: Operand = constant(INTEGER_TAG);

/** The compiler's own symbols start with `_`, so a program's may not. */
export function symbolOf({ name }: Variable): SymbolRef {
  return symbol(name.startsWith("_") ? `fn.${name}` : name);
}

export class Locals {
  private readonly words = new Map<Variable, TaggedValue>();
  private readonly taken = new Set<string>();

  constructor(
    private readonly names: Names,
    private readonly representation: Representation,
  ) {}

  /** Makes values for the words that a variable has: its tag, if it needs one, and its payload. */
  declare(variable: Variable, hasTag: boolean = this.representation.hasTag(variable)): Value[] {
    const payload = this.value(variable.name, hasTag || variable.role === "environment" ? UNKNOWN : INT);
    const tag = hasTag ? this.value(`${variable.name}.tag`, INT) : null;
    this.words.set(variable, [tag ?? INTEGER, payload]);
    return tag ? [tag, payload] : [payload];
  }

  /** For a variable whose tag is known when it is made. */
  declareWithTag(variable: Variable, tag: Operand): Value {
    const payload = this.value(variable.name, UNKNOWN);
    this.words.set(variable, [tag, payload]);
    return payload;
  }

  define(variable: Variable, words: TaggedValue): void {
    this.words.set(variable, words);
  }

  wordsOf(atom: CpsAtom): TaggedValue {
    if (atom.kind === "number") return [INTEGER, constant(atom.value)];
    if (atom.kind === "closure") return [symbolOf(atom.code), this.wordsOf(atom.environment)[1]];
    return present(this.words.get(atom), `variable ${atom.name}`);
  }

  /** The words that the `receivers` need of the atoms. */
  passed(atoms: readonly CpsAtom[], receivers: readonly Variable[]): Operand[] {
    return atoms.flatMap((atom, i) => this.wordsOf(atom).slice(this.representation.hasTag(receivers[i]) ? 0 : 1));
  }

  /** Names like `t1` and `g1` belong to the IR's temporaries. */
  private value(name: string, type: Type): Value {
    if (this.taken.has(name) || /^[tg]\d+$/.test(name)) return this.names.version({ variable: name, type });
    this.taken.add(name);
    return this.names.named(name, type);
  }
}
