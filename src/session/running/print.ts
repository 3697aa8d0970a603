// `:print`: a value, a variable, a register or a slot, with any cells and fields of it, or the length of one.
import { UserError } from "../../../compiler/core/errors.ts";
import { listOf } from "../../../compiler/core/words.ts";
import { INT, isNamed, showType, type Type } from "../../../compiler/ir/source-type.ts";
import { ancestryOf, fieldNamed } from "../../../compiler/languages/xi/types/declared-types.ts";
import type { Inspector } from "../../../runtime/debug/inspector.ts";
import { type Reply, say } from "../reply.ts";

const MAX_CELLS = 1000;
const TOKEN = /stack:\d+|-?\d+|[A-Za-z_][\w']*(?:\.\d+)*|\S/g;

interface Found {
  readonly word: bigint;
  readonly type: Type | null;
  /** The value that stands for the variable, or that the register holds. */
  readonly via?: string;
}

export function printed(inspector: Inspector, text: string): Reply {
  const { word, type, via } = new Reader(inspector, text).whole();
  const value = inspector.show(word, type, MAX_CELLS);
  return {
    ...say(`${text} = ${value}${via && via !== text ? ` (${via})` : ""}`),
    data: { name: text, value, type: type && showType(type), holds: via ?? null },
  };
}

class Reader {
  private readonly tokens: string[];

  constructor(
    private readonly inspector: Inspector,
    text: string,
  ) {
    this.tokens = text.replace(/^[%$@]/, "").match(TOKEN) ?? [];
  }

  whole(): Found {
    const found = this.term();
    this.expect(undefined);
    return found;
  }

  /** term = number | "length" "(" term ")" | name ("[" term "]" | "." name)* */
  private term(): Found {
    const first = this.tokens.shift() ?? "";
    if (/^-?\d+$/.test(first)) return { word: BigInt(first), type: INT };
    if (first === "length") {
      this.expect("(");
      const { length } = this.array(this.term(), 0);
      this.expect(")");
      return { word: BigInt(length), type: INT };
    }
    let found = this.named(first);
    while (this.tokens[0] === "[" || this.tokens[0] === ".") {
      if (this.tokens.shift() === ".") found = this.field(found, this.tokens.shift() ?? "");
      else {
        found = this.cell(found, this.term().word);
        this.expect("]");
      }
    }
    return found;
  }

  private named(name: string): Found {
    if (!/^[A-Za-z_]/.test(name)) throw malformed();
    const { inspector } = this;
    const found = inspector.lookup(name);
    // In a method, a field of `this` hides a global.
    const isGlobal = inspector.globals().some((global) => global.name === found?.name);
    const receiver = !found || isGlobal ? inspector.lookup("this") : null;
    const member = receiver && this.fieldOrNull(receiver, name);
    if (member) return member;
    const storage = [...inspector.registers(), ...inspector.slots()].find((place) => place.name === found?.name);
    if (found) return { ...found, via: "holds" in found ? storage?.holds?.name : found.name };
    const known = [...inspector.values().filter(({ type }) => type !== null), ...inspector.globals()];
    const reason = inspector.position()
      ? "it is not set yet, was optimized away, or does not exist"
      : "the run has ended";
    throw new UserError(`${name} has no value here: ${reason}. Known: ${listOf(known)}`);
  }

  private cell(array: Found, index: bigint): Found {
    const { length, cells } = this.array(array, Number(index));
    if (index < 0n || index >= length) throw new UserError(`index ${index} is out of bounds: the length is ${length}`);
    return { word: cells[0], type: array.type?.kind === "array" ? array.type.element : null };
  }

  private field(owner: Found, name: string): Found {
    if (!/^[A-Za-z]/.test(name)) throw malformed();
    const found = this.fieldOrNull(owner, name);
    if (found) return found;
    throw new UserError(`${this.inspector.show(owner.word, owner.type)} has no field ${name}`);
  }

  /** As in the source, the declared type says which of two fields of one name is meant. A subclass's can be read too. */
  private fieldOrNull({ word, type }: Found, name: string): Found | null {
    const instance = type && isNamed(type) ? this.inspector.instance(word, type) : null;
    const declared = instance && ancestryOf(instance.type).find((each) => type && each.name === showType(type));
    const wanted = instance && ((declared && fieldNamed(declared, name)) ?? fieldNamed(instance.type, name));
    const found = instance?.fields.find(({ field }) => field === wanted);
    return found ? { word: found.word, type: found.field.type } : null;
  }

  private array({ word, type }: Found, from: number): { readonly length: number; readonly cells: bigint[] } {
    const array = type === null || type.kind === "array" ? this.inspector.array(word, from, 1) : null;
    if (!array) throw new UserError(`${this.inspector.show(word, type)} is not an array`);
    return array;
  }

  private expect(token: string | undefined): void {
    if (this.tokens.shift() !== token) throw malformed();
  }
}

function malformed(): UserError {
  return new UserError(
    ":print takes a name, as in sum, sum.2, rax or stack:0, a cell or a field such as a[i] or p.next.value, or length(a)",
  );
}
