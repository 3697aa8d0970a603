import type { Span } from "../../../core/source.ts";
import type { Type } from "../../../ir/source-type.ts";

interface Node {
  readonly span: Span;
}

export type BinaryOperator = "+" | "-" | "*" | "*>>" | "/" | "%" | "<" | "<=" | ">" | ">=" | "==" | "!=" | "&" | "|";

export type Expr =
  | (Node & { readonly kind: "int"; readonly value: bigint })
  | (Node & { readonly kind: "char"; readonly value: number })
  | (Node & { readonly kind: "bool"; readonly value: boolean })
  | (Node & { readonly kind: "string"; readonly codePoints: readonly number[] })
  | (Node & { readonly kind: "array"; readonly elements: readonly Expr[] })
  | (Node & { readonly kind: "length"; readonly array: Expr })
  | (Node & { readonly kind: "unary"; readonly operator: "-" | "!"; readonly operand: Expr })
  | Binary
  | Name
  | Index
  | CallExpr;

export interface Binary extends Node {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly operatorSpan: Span;
  readonly left: Expr;
  readonly right: Expr;
}

interface Name extends Node {
  readonly kind: "name";
  readonly name: string;
}

export interface Index extends Node {
  readonly kind: "index";
  readonly array: Expr;
  readonly index: Expr;
}

export interface CallExpr extends Node {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Expr[];
}

export interface Binding extends Node {
  readonly kind: "binding";
  readonly name: string;
  readonly type: Type;
}

export interface Discard extends Node {
  readonly kind: "discard";
}

/** `x: int`, or `x: int[m][n][]` with its sizes. */
export interface Declare extends Node {
  readonly kind: "declare";
  readonly binding: Binding;
  readonly sizes: readonly Expr[];
}

/** `x: int = e`, `_ = f()` or `q: int, _ = f()`. */
export interface Initialize extends Node {
  readonly kind: "initialize";
  readonly targets: readonly (Binding | Discard)[];
  readonly value: Expr;
}

export interface BlockStmt extends Node {
  readonly kind: "block";
  readonly body: readonly Stmt[];
}

export type Stmt =
  | (Node & { readonly kind: "assign"; readonly target: Name | Index; readonly value: Expr })
  | (Node & { readonly kind: "if"; readonly condition: Expr; readonly yes: Stmt; readonly no: Stmt | null })
  | (Node & { readonly kind: "while"; readonly condition: Expr; readonly body: Stmt })
  | (Node & { readonly kind: "return"; readonly values: readonly Expr[] })
  | BlockStmt
  | Declare
  | Initialize
  | CallExpr;

export interface Header extends Node {
  readonly name: string;
  readonly params: readonly Binding[];
  readonly results: readonly Type[];
}

export interface FunctionDefinition extends Node {
  readonly kind: "function";
  readonly header: Header;
  readonly body: BlockStmt;
}

/** The sizes and the value are literals, an int perhaps under a minus. */
export interface Global extends Node {
  readonly kind: "global";
  readonly binding: Binding;
  readonly sizes: readonly Expr[];
  readonly value: Expr | null;
}

export interface UseDeclaration extends Node {
  readonly name: string;
}

export interface Program {
  readonly uses: readonly UseDeclaration[];
  readonly definitions: readonly (FunctionDefinition | Global)[];
}
