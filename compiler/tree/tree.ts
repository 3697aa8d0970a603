// The tree IR. Nodes are immutable. Operands are evaluated left to right, and a move's destination before its source.
import type { Span } from "../core/source.ts";
import type { AliasClass, MemberName } from "../ir/ir.ts";
import type { FunctionHeader, Module } from "../ir/module.ts";
import type { Operand, Value } from "../ir/operand.ts";
import type { BinaryOp } from "../ir/operators.ts";

/** TEMP, CONST and NAME are the IR's own operands. */
export type Expr =
  | Operand
  | Mem
  | { readonly kind: "binary"; readonly op: BinaryOp; readonly left: Expr; readonly right: Expr }
  | { readonly kind: "length"; readonly array: Expr; readonly guard?: Value }
  | { readonly kind: "call"; readonly callee: Expr; readonly args: readonly Expr[]; readonly method?: MemberName }
  | { readonly kind: "eseq"; readonly first: Stmt; readonly value: Expr };

export interface Mem {
  readonly kind: "mem";
  readonly address: Expr;
  readonly alias: AliasClass;
  /** Set by the check that makes a load safe: see `ir/ir.ts`. */
  readonly guard: Value | null;
}

export type Stmt = { readonly span: Span } & (
  | { readonly kind: "seq"; readonly body: readonly Stmt[] }
  | { readonly kind: "move"; readonly target: Value | Mem; readonly value: Expr }
  | { readonly kind: "exp"; readonly value: Expr }
  | {
      readonly kind: "callstmt";
      readonly results: readonly Value[];
      readonly callee: Expr;
      readonly args: readonly Expr[];
      readonly method?: MemberName;
    }
  | { readonly kind: "newarray"; readonly target: Value; readonly size: Expr; readonly cells: AliasClass }
  | { readonly kind: "check"; readonly guard: Value; readonly index: Expr; readonly length: Expr }
  | { readonly kind: "newobject"; readonly target: Value; readonly size: Expr }
  | { readonly kind: "checknull"; readonly guard: Value; readonly pointer: Expr }
  | { readonly kind: "checksize"; readonly size: Expr }
  | { readonly kind: "assume"; readonly guard: Value }
  | { readonly kind: "label"; readonly label: string }
  | { readonly kind: "jump"; readonly label: string }
  // To `yes` unless the condition is 0. `negated` says that `traces` turned the source's test around.
  | {
      readonly kind: "cjump";
      readonly condition: Expr;
      readonly yes: string;
      readonly no: string;
      readonly negated?: true;
    }
  | { readonly kind: "return"; readonly values: readonly Expr[] }
);

export type StmtOf<Kind extends Stmt["kind"]> = Stmt & { readonly kind: Kind };

export interface TreeFunction extends FunctionHeader {
  readonly params: readonly Value[];
  /** Control never runs off its end. Every label in it is claimed in `names`. */
  body: readonly Stmt[];
  /**
   * `canonical` has no SEQ, ESEQ, EXP or CALL expression. In `traces`, each block also starts with a label,
   * and each CJUMP is followed by its `no` label.
   */
  phase: "nested" | "canonical" | "traces";
}

export type TreeModule = Module<TreeFunction>;

export function binary(op: BinaryOp, left: Expr, right: Expr): Expr {
  return { kind: "binary", op, left, right };
}

/** The expressions directly below an expression, in the order they are evaluated. An ESEQ's statement is not one. */
export function childrenOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case "mem":
      return [expr.address];
    case "binary":
      return [expr.left, expr.right];
    case "length":
      return [expr.array];
    case "call":
      return [expr.callee, ...expr.args];
    case "eseq":
      return [expr.value];
    default:
      return [];
  }
}

/** The expressions that a statement evaluates, in order. */
export function operandsOf(stmt: Stmt): readonly Expr[] {
  switch (stmt.kind) {
    case "move":
      return stmt.target.kind === "mem" ? [stmt.target.address, stmt.value] : [stmt.value];
    case "exp":
      return [stmt.value];
    case "callstmt":
      return [stmt.callee, ...stmt.args];
    case "newarray":
    case "newobject":
    case "checksize":
      return [stmt.size];
    case "checknull":
      return [stmt.pointer];
    case "check":
      return [stmt.index, stmt.length];
    case "cjump":
      return [stmt.condition];
    case "return":
      return stmt.values;
    default:
      return [];
  }
}

/** The inverse of `operandsOf`. */
export function withOperands(stmt: Stmt, operands: readonly Expr[]): Stmt {
  const [first, second] = operands;
  switch (stmt.kind) {
    case "move":
      if (stmt.target.kind !== "mem") return { ...stmt, value: first };
      return { ...stmt, target: { ...stmt.target, address: first }, value: second };
    case "exp":
      return { ...stmt, value: first };
    case "callstmt":
      return { ...stmt, callee: first, args: operands.slice(1) };
    case "newarray":
    case "newobject":
    case "checksize":
      return { ...stmt, size: first };
    case "checknull":
      return { ...stmt, pointer: first };
    case "check":
      return { ...stmt, index: first, length: second };
    case "cjump":
      return { ...stmt, condition: first };
    case "return":
      return { ...stmt, values: operands };
    default:
      return stmt;
  }
}

/** The temporaries that a statement itself sets. */
export function targetsOf(stmt: Stmt): readonly Value[] {
  switch (stmt.kind) {
    case "move":
    case "newarray":
    case "newobject":
      return stmt.target.kind === "value" ? [stmt.target] : [];
    case "callstmt":
      return stmt.results;
    case "check":
    case "checknull":
    case "assume":
      return [stmt.guard];
    default:
      return [];
  }
}

/** Every statement and expression below the roots, the roots included, in no particular order. */
export function nodesBelow(roots: readonly (Stmt | Expr)[]): (Stmt | Expr)[] {
  const nodes = [...roots];
  for (const node of nodes) {
    if (node.kind === "eseq") nodes.push(node.first);
    const below = node.kind === "seq" ? node.body : "span" in node ? operandsOf(node) : childrenOf(node);
    for (const child of below) nodes.push(child);
  }
  return nodes;
}

export function isLeaf(expr: Expr): expr is Operand {
  return expr.kind === "value" || expr.kind === "const" || expr.kind === "symbol";
}

/** The labels that a statement may jump to. */
export function destinationsOf(stmt: Stmt): readonly string[] {
  if (stmt.kind === "cjump") return [stmt.yes, stmt.no];
  return stmt.kind === "jump" ? [stmt.label] : [];
}

export function endsBlock(stmt: Stmt): stmt is StmtOf<"jump" | "cjump" | "return"> {
  return stmt.kind === "jump" || stmt.kind === "cjump" || stmt.kind === "return";
}

export function sequence(body: readonly Stmt[], span: Span): Stmt {
  return body.length === 1 ? body[0] : { kind: "seq", body, span };
}

export function eseq(body: readonly Stmt[], value: Expr, span: Span): Expr {
  return body.length === 0 ? value : { kind: "eseq", first: sequence(body, span), value };
}
