// Holds a program to Bril's rules of well-formedness, and infers the types that it leaves out.
// Whether a variable is set when it is read, and whether a function returns its value, is known only in a run.
import { addTo } from "../../../core/maps.ts";
import { nearest } from "../../../core/nearest.ts";
import { counted, shortened } from "../../../core/words.ts";
import { isCharacter } from "../../../ir/library.ts";
import { MAX_INT, MIN_INT } from "../../../ir/operators.ts";
import { showType, type Type } from "../../../ir/source-type.ts";
import type { BrilFunction, BrilInstr, BrilProgram, Located } from "../bril.ts";
import { LITERAL_TYPES, OPCODES, type TypeRule, typeRuleOf } from "./type-rules.ts";
import { refusalOf, type UncheckedFunction, type UncheckedInstr } from "./unchecked.ts";

const LONGEST_NUMBER = 100;

export class IllFormed extends Error {
  constructor(
    readonly fn: UncheckedFunction,
    readonly where: Located,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }

  /** The same for two instructions that break one rule. */
  get rule(): string {
    const names = new Set(
      this.fn.items.flatMap((item) => ("opcode" in item ? [item.opcode, item.dest, ...item.args] : [])),
    );
    return this.message
      .split(" ")
      .filter((word) => /^[a-z]{3,}$/.test(word) && !names.has(word))
      .join(" ");
  }
}

/** Throws `IllFormed`. */
export function checkBril(functions: readonly UncheckedFunction[]): BrilProgram {
  const byName = new Map<string, UncheckedFunction>();
  for (const fn of functions) {
    if (byName.has(fn.name)) throw new IllFormed(fn, fn, `there are two functions called @${fn.name}`);
    byName.set(fn.name, fn);
  }
  return functions.map((fn) => new FunctionChecker(fn, byName).check());
}

function suggestion(word: string, known: Iterable<string>, mark = ""): string | undefined {
  const near = nearest(word, [...known]);
  return near ? `did you mean ${mark}${near}?` : undefined;
}

/** What a message calls the operation. */
function operationName({ opcode, funcs }: UncheckedInstr): string {
  return opcode === "call" ? `@${funcs[0]}` : opcode;
}

class FunctionChecker {
  private readonly types = new Map<string, Type>();
  private readonly labels = new Set<string>();
  private readonly instrs: readonly UncheckedInstr[];

  constructor(
    private readonly fn: UncheckedFunction,
    private readonly functions: ReadonlyMap<string, UncheckedFunction>,
  ) {
    this.instrs = fn.items.filter((item) => "opcode" in item);
  }

  check(): BrilFunction {
    const { fn } = this;
    for (const { name, type } of fn.params) {
      if (this.types.has(name)) this.fail(fn, `@${fn.name} has two parameters called ${name}`);
      if (fn.name === "main" && type.kind === "pointer")
        this.fail(fn, `no word of a command line can fill the pointer ${name}`);
      this.types.set(name, type);
    }
    for (const item of fn.items) {
      if ("opcode" in item) continue;
      if (this.labels.has(item.label)) this.fail(item, `the label .${item.label} stands twice in @${fn.name}`);
      this.labels.add(item.label);
    }
    for (const instr of this.instrs) this.checkShape(instr);
    this.findTypes();
    return { ...fn, items: fn.items.map((item) => ("opcode" in item ? this.checked(item) : item)) };
  }

  private fail(where: Located, message: string, hint?: string): never {
    throw new IllFormed(this.fn, where, message, hint);
  }

  private ruleFor(instr: UncheckedInstr): TypeRule {
    const { opcode, funcs } = instr;
    const callee = opcode === "call" ? this.functions.get(funcs[0]) : this.fn;
    if (!callee)
      this.fail(instr, `there is no function @${funcs[0]}`, suggestion(funcs[0], this.functions.keys(), "@"));
    const unknown = (): never =>
      this.fail(instr, refusalOf(opcode) ?? `\`${opcode}\` is no operation of Bril`, suggestion(opcode, OPCODES));
    return typeRuleOf(instr, callee, (name) => this.types.get(name) ?? null) ?? unknown();
  }

  private checkShape(instr: UncheckedInstr): void {
    const { opcode, dest, args, funcs, labels } = instr;
    const expect = (name: string, list: readonly string[], wanted: number, what: string): void => {
      if (list.length !== wanted)
        this.fail(instr, `${name} takes ${counted(wanted, what)}, and has ${list.length} here`);
    };
    if (opcode === "call") expect(opcode, funcs, 1, "function");
    const { takes, gives } = this.ruleFor(instr);
    const name = operationName(instr);
    if (opcode !== "call") expect(name, funcs, 0, "function");
    if (opcode === "ret" && args.length > 0 && !this.fn.result)
      this.fail(instr, `@${this.fn.name} has no result to return`);
    expect(name, args, takes.length, "argument");
    expect(opcode, labels, opcode === "br" ? 2 : opcode === "jmp" ? 1 : 0, "label");
    for (const label of labels) {
      if (!this.labels.has(label))
        this.fail(instr, `there is no label .${label} in @${this.fn.name}`, suggestion(label, this.labels, "."));
    }
    if (dest === null && gives !== "nothing") this.fail(instr, `${name} gives a value, so it needs a destination`);
    if (dest !== null && gives === "nothing") this.fail(instr, `${name} gives no value to put in ${dest}`);
  }

  /** An instruction with no type is looked at again whenever a variable that it reads gets one. */
  private findTypes(): void {
    const waiting = new Map<string, UncheckedInstr[]>();
    for (const instr of this.instrs) {
      if (instr.dest !== null && instr.type) this.declare(instr, instr.dest, instr.type);
      else for (const arg of instr.args) addTo(waiting, arg, instr);
    }
    const worklist = this.instrs.filter(({ type }) => !type);
    for (const instr of worklist) {
      const isSet = instr.opcode === "set";
      const name = isSet ? instr.args[0] : instr.dest;
      const type = isSet ? this.types.get(instr.args[1]) : this.ruleFor(instr).gives;
      if (name === null || !type || type === "nothing" || this.types.has(name)) continue;
      this.types.set(name, type);
      for (const reader of waiting.get(name) ?? []) worklist.push(reader);
    }
  }

  private declare(where: Located, name: string, type: Type): void {
    const [earlier, now] = [this.types.get(name) ?? type, type].map(showType);
    if (earlier !== now) this.fail(where, `${name} is ${now} here, and ${earlier} above`, "a variable keeps one type");
    this.types.set(name, type);
  }

  private checked(instr: UncheckedInstr): BrilInstr {
    const { opcode, args, funcs, labels, span, original } = instr;
    const { takes, gives } = this.ruleFor(instr);
    const name = operationName(instr);
    for (const [k, wanted] of takes.entries()) {
      const actual = this.types.get(args[k]);
      if (!actual || !wanted || (wanted === "pointer" && actual.kind === wanted)) continue;
      const [want, have] = [wanted === "pointer" ? "a pointer" : showType(wanted), showType(actual)];
      if (want !== have) this.fail(instr, `${name} needs ${want} here, and ${args[k]} is ${have}`);
    }
    const common = { dest: null, args, span, original };
    if (opcode === "set") return { op: opcode, ...common, shadow: args[0], args: args.slice(1) };
    if (opcode === "jmp" || opcode === "br") return { op: opcode, ...common, labels };
    if (instr.dest === null)
      return { op: opcode, ...common, ...(opcode === "call" && { callee: funcs[0] }) } as BrilInstr;

    const type = this.types.get(instr.dest) ?? this.fail(instr, `nothing tells the type of ${instr.dest}: give it one`);
    const dest = { name: instr.dest, type };
    if (opcode === "const") return { op: opcode, ...common, dest, value: this.valueOf(instr, type) };
    if ((opcode === "alloc" || opcode === "ptradd") && type.kind !== "pointer")
      this.fail(instr, `${name} gives a pointer, and ${dest.name} is ${showType(type)}`);
    if (gives && gives !== "nothing" && showType(gives) !== showType(type))
      this.fail(instr, `${name} gives ${showType(gives)} here, and ${dest.name} is ${showType(type)}`);
    return { op: opcode, ...common, dest, ...(opcode === "call" && { callee: funcs[0] }) } as BrilInstr;
  }

  private valueOf(instr: UncheckedInstr, type: Type): bigint {
    const { kind, text } = instr.literal ?? this.fail(instr, "const needs a value");
    const shown = shortened(kind === "char" ? `'${text}'` : text, 40);
    const isFloat = kind === "number" && !/^[-+]?\d+$/.test(text);
    if (isFloat && !instr.type) this.fail(instr, refusalOf("float") ?? "");
    if (type !== LITERAL_TYPES[kind]) this.fail(instr, `${instr.dest} is ${showType(type)}, and ${shown} is not`);
    if (kind === "bool") return BigInt(text === "true");
    if (kind === "char") {
      const code = BigInt(text.codePointAt(0) ?? -1);
      return [...text].length === 1 && isCharacter(code) ? code : this.fail(instr, `${shown} is not one character`);
    }
    if (isFloat && !Number.isInteger(Number(text)))
      this.fail(instr, `${instr.dest} is int, and ${shown} is no whole number`);
    const value = text.length > LONGEST_NUMBER ? MAX_INT + 1n : BigInt(isFloat ? Number(text) : text);
    if (value < MIN_INT || value > MAX_INT)
      this.fail(instr, `${shown} does not fit in 64 bits`, "Bril's arithmetic wraps around");
    return value;
  }
}
