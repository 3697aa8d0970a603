// What each operation of Bril takes and gives.
import { BOOL, CHAR, INT, type Type } from "../../../ir/source-type.ts";
import { BRIL_BINARY_OPS, isBrilBinary } from "../bril.ts";
import type { UncheckedFunction, UncheckedInstr } from "./unchecked.ts";

/** Null is any type, or one that is not known yet. */
export interface TypeRule {
  readonly takes: readonly (Type | "pointer" | null)[];
  readonly gives: Type | "nothing" | null;
}

interface Context {
  readonly instr: UncheckedInstr;
  /** The callee of a call, and otherwise the function that the instruction is in. */
  readonly fn: UncheckedFunction;
  /** The type of the first argument, and what it points to. */
  readonly first: Type | null;
  readonly target: Type | null;
}

export const LITERAL_TYPES = { number: INT, bool: BOOL, char: CHAR } as const;

const effect = (...takes: TypeRule["takes"]): TypeRule => ({ takes, gives: "nothing" });
const value = (gives: TypeRule["gives"], ...takes: TypeRule["takes"]): TypeRule => ({ takes, gives });

const RULES: Readonly<Record<string, (context: Context) => TypeRule>> = {
  const: ({ instr: { literal } }) => value(literal && LITERAL_TYPES[literal.kind]),
  id: ({ first }) => value(first, null),
  not: () => value(BOOL, BOOL),
  nop: () => effect(),
  print: ({ instr }) => ({ takes: instr.args.map(() => null), gives: "nothing" }),
  jmp: () => effect(),
  br: () => effect(BOOL),
  ret: ({ instr, fn }) => (instr.args.length === 0 ? effect() : effect(fn.result)),
  call: ({ fn }) => ({ takes: fn.params.map(({ type }) => type), gives: fn.result ?? "nothing" }),
  alloc: () => value(null, INT),
  free: () => effect("pointer"),
  load: ({ target }) => value(target, "pointer"),
  store: ({ target }) => effect("pointer", target),
  ptradd: ({ first }) => value(first, "pointer", INT),
  char2int: () => value(INT, CHAR),
  int2char: () => value(CHAR, INT),
  set: ({ first }) => effect(null, first),
  get: () => value(null),
  undef: () => value(null),
};

export const OPCODES: readonly string[] = [...Object.keys(BRIL_BINARY_OPS), ...Object.keys(RULES)];

/** Null if there is no such operation. */
export function typeRuleOf(
  instr: UncheckedInstr,
  fn: UncheckedFunction,
  typeOf: (name: string) => Type | null,
): TypeRule | null {
  const { opcode, args } = instr;
  if (isBrilBinary(opcode)) {
    const { takes, gives } = BRIL_BINARY_OPS[opcode];
    return value(gives, takes, takes);
  }
  const first = typeOf(args[0]);
  const target = first?.kind === "pointer" ? first.target : null;
  return Object.hasOwn(RULES, opcode) ? RULES[opcode]({ instr, fn, first, target }) : null;
}
