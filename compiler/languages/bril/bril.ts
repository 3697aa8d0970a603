// A well-formed program in Bril, the IR of Cornell's CS 6120: its core, with memory, characters and SSA.
// Each variable has one type, and every label and function that is named exists.
import type { Span } from "../../core/source.ts";
import type { BinaryOp } from "../../ir/operators.ts";
import { BOOL, CHAR, INT, type Type } from "../../ir/source-type.ts";

export interface TypedName {
  readonly name: string;
  readonly type: Type;
}

/** What a `pos` field in JSON says: a place in the file that the JSON was made from. */
export interface OriginalPosition {
  readonly row: number;
  readonly col: number;
  readonly src?: string;
}

export interface Located {
  readonly span: Span;
  readonly original?: OriginalPosition;
}

interface Operation<Op, Dest extends TypedName | null> extends Located {
  readonly op: Op;
  readonly dest: Dest;
  /** The variables that it reads. */
  readonly args: readonly string[];
}

export type BrilInstr =
  // A bool is 0 or 1, and a char is its code.
  | (Operation<"const", TypedName> & { readonly value: bigint })
  | Operation<BrilBinaryOp | BrilValueOp, TypedName>
  | Operation<"print" | "ret" | "nop" | "store" | "free", null>
  | (Operation<"call", TypedName | null> & { readonly callee: string })
  | (Operation<"jmp" | "br", null> & { readonly labels: readonly string[] })
  | (Operation<"set", null> & { readonly shadow: string });

export interface BrilLabel extends Located {
  readonly op: "label";
  readonly label: string;
}

export type BrilItem = BrilInstr | BrilLabel;

export interface BrilFunction extends Located {
  readonly name: string;
  readonly params: readonly TypedName[];
  readonly result: Type | null;
  readonly items: readonly BrilItem[];
}

export type BrilProgram = readonly BrilFunction[];

export type BrilValueOp = "id" | "not" | "char2int" | "int2char" | "alloc" | "load" | "ptradd" | "get" | "undef";

function binary(does: BinaryOp, takes: Type, gives: Type = takes): { does: BinaryOp; takes: Type; gives: Type } {
  return { does, takes, gives };
}

/** Each is one of the IR's operators, on two operands of one type. */
export const BRIL_BINARY_OPS = {
  add: binary("add", INT),
  sub: binary("sub", INT),
  mul: binary("mul", INT),
  div: binary("div", INT),
  eq: binary("eq", INT, BOOL),
  lt: binary("lt", INT, BOOL),
  le: binary("le", INT, BOOL),
  gt: binary("gt", INT, BOOL),
  ge: binary("ge", INT, BOOL),
  and: binary("and", BOOL),
  or: binary("or", BOOL),
  ceq: binary("eq", CHAR, BOOL),
  clt: binary("lt", CHAR, BOOL),
  cle: binary("le", CHAR, BOOL),
  cgt: binary("gt", CHAR, BOOL),
  cge: binary("ge", CHAR, BOOL),
} as const;

export type BrilBinaryOp = keyof typeof BRIL_BINARY_OPS;

export function isBrilBinary(op: string): op is BrilBinaryOp {
  return Object.hasOwn(BRIL_BINARY_OPS, op);
}

export function brilInstrsOf({ items }: BrilFunction): BrilInstr[] {
  return items.filter((item) => item.op !== "label");
}

/** A variable that is only ever read is not among them. */
export function variableTypesOf(fn: BrilFunction): Map<string, Type> {
  const variables = [...fn.params, ...brilInstrsOf(fn).flatMap(({ dest }) => dest ?? [])];
  return new Map(variables.map(({ name, type }) => [name, type]));
}

export function mainOf(program: BrilProgram): BrilFunction | undefined {
  return program.find(({ name }) => name === "main");
}
