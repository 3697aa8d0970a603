import type { Span } from "../../../core/source.ts";
import type { NamedType, Type } from "../../../ir/source-type.ts";
import type { Dialect } from "../dialects.ts";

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
  | (Node & { readonly kind: "null" })
  | (Node & { readonly kind: "this" })
  | (Node & { readonly kind: "new"; readonly type: NamedType })
  | Binary
  | Assignable
  | CallExpr;

export interface Binary extends Node {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly operatorSpan: Span;
  readonly left: Expr;
  readonly right: Expr;
}

export interface Name extends Node {
  readonly kind: "name";
  readonly name: string;
}

export interface Index extends Node {
  readonly kind: "index";
  readonly array: Expr;
  readonly index: Expr;
}

export interface Select extends Node {
  readonly kind: "select";
  readonly object: Expr;
  readonly name: string;
  readonly nameSpan: Span;
}

export type Assignable = Name | Index | Select;

/** Of a function, a record's constructor or a method. Without a receiver, it may still be a method of `this`. */
export interface CallExpr extends Node {
  readonly kind: "call";
  readonly receiver: Expr | null;
  readonly name: string;
  readonly nameSpan: Span;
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

export type Destination = Binding | Discard | Assignable;

/** `a[i] = e`, `x: int = e`, `q: int, _ = f()` or `x, y = y, x`. */
export interface Assign extends Node {
  readonly kind: "assign";
  readonly destinations: readonly Destination[];
  readonly values: readonly Expr[];
}

export interface BlockStmt extends Node {
  readonly kind: "block";
  readonly body: readonly Stmt[];
}

export type Stmt =
  | (Node & { readonly kind: "if"; readonly condition: Expr; readonly yes: Stmt; readonly no: Stmt | null })
  | (Node & { readonly kind: "while"; readonly condition: Expr; readonly body: Stmt })
  | (Node & { readonly kind: "return"; readonly values: readonly Expr[] })
  | (Node & { readonly kind: "break" })
  | (Node & { readonly kind: "group"; readonly declarations: readonly Declare[] })
  | BlockStmt
  | Declare
  | Assign
  | CallExpr;

export interface Header extends Node {
  readonly kind: "header";
  readonly name: string;
  readonly params: readonly Binding[];
  readonly results: readonly Type[];
}

export interface FunctionDefinition extends Node {
  readonly kind: "function";
  readonly header: Header;
  readonly body: BlockStmt;
}

/** Unless the dialect computes globals, the sizes and the value are literals, an int perhaps under a minus. */
export interface Global extends Node {
  readonly kind: "global";
  readonly binding: Binding;
  readonly sizes: readonly Expr[];
  readonly value: Expr | null;
}

export interface RecordDeclaration extends Node {
  readonly kind: "record";
  readonly name: string;
  readonly nameSpan: Span;
  readonly members: readonly Binding[];
}

export interface ClassDeclaration extends Node {
  readonly kind: "class";
  readonly name: string;
  readonly nameSpan: Span;
  readonly superclass: Name | null;
  /** Headers in an interface, and the others in a program. */
  readonly members: readonly (Binding | FunctionDefinition | Header)[];
}

export type TypeDeclaration = RecordDeclaration | ClassDeclaration;
export type TopLevel = FunctionDefinition | Global | TypeDeclaration;

export interface UseDeclaration extends Node {
  readonly name: string;
}

export interface Program {
  readonly dialect: Dialect;
  readonly uses: readonly UseDeclaration[];
  readonly definitions: readonly TopLevel[];
}

export interface Interface {
  readonly uses: readonly UseDeclaration[];
  readonly definitions: readonly (Header | TypeDeclaration)[];
}
