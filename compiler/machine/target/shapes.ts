// Ramsey and Dias, "Resourceable, Retargetable, Modular Instruction Selection Using a Machine-Independent, Type-Based
// Tiling of Low-Level Intermediate Code". One set of tiles covers every tree on every register machine: each tile is
// one operator, with all its operands in registers. A target only says how it does each shape of tile.
// The code is naive, and meant for `combine`.
import type { Value } from "../../ir/operand.ts";
import type { CompareOp, DivisionOp } from "../../ir/operators.ts";
import { def, loadConstant } from "../build.ts";
import { type MemoryOperand, memory } from "../draft.ts";
import type { FrameWord } from "../ir.ts";
import { type TreeNode, testOf } from "./expression-tree.ts";
import type { Arithmetic } from "./operation.ts";
import { anyConstant, anySymbol, frameWord, node, reg, stmt, type TileCode, TileSet, tile } from "./tile.ts";

export type Binop = Exclude<Arithmetic, CompareOp | DivisionOp>;

interface Comparison {
  readonly test: CompareOp;
  readonly left: Value;
  readonly right: Value;
}

/** `li`, `move` and `b` are missing: they are the common opcodes `const`, `move` and `jump`. */
export interface Shapes {
  binop(result: Value, op: Binop, left: Value, right: Value): TileCode;
  /** Unless the divisor is known to be positive, it must trap on zero and survive MIN / -1. */
  divide(result: Value, op: DivisionOp, left: Value, right: Value, positive: boolean): TileCode;
  divideBoth(
    quotient: Value,
    remainder: Value,
    op: "div" | "udiv",
    left: Value,
    right: Value,
    positive: boolean,
  ): TileCode;
  compare(result: Value, comparison: Comparison): TileCode;
  select(result: Value, comparison: Comparison, yes: Value, no: Value): TileCode;
  frameAddress(result: Value, word: FrameWord): TileCode;
  /** The memory is a register's word, or the frame's. */
  load(result: Value, from: MemoryOperand): TileCode;
  store(to: MemoryOperand, value: Value): TileCode;
  check(index: Value, length: Value): TileCode;
  checknull(pointer: Value): TileCode;
  checksize(size: Value): TileCode;
  branch(comparison: Comparison): TileCode;
}

export const BINOPS: readonly Binop[] = ["add", "sub", "mul", "mulh", "umulh", "and", "or", "xor", "shl", "shr", "sar"];
export const SHIFTS = ["shl", "shr", "sar"] as const;
export const DIVISIONS: readonly DivisionOp[] = ["div", "rem", "udiv", "urem"];

/** The memory at `address`, as the load or store `access` sees it. */
export function accessed(address: MemoryOperand, { alias }: TreeNode): MemoryOperand {
  return address.kind === "frame" ? address : memory({ ...address, alias: alias === "frame" ? "any" : alias });
}

export function tilesOfShapes(shapes: Shapes): TileSet {
  const comparing = node("cmp", reg, reg);
  return new TileSet([
    tile(reg, anyConstant, "li", 1, ({ result }, k) => loadConstant(def(result), k)),
    tile(reg, anySymbol, "li", 1, ({ result }, name) => loadConstant(def(result), name)),
    tile(reg, frameWord, "frame address", 1, ({ result }, word) => shapes.frameAddress(result, word)),
    ...BINOPS.map((op) =>
      tile(reg, node(op, reg, reg), "binop", 1, ({ result }, a, b) => shapes.binop(result, op, a, b)),
    ),
    ...DIVISIONS.map((op) =>
      tile(reg, node(op, reg, reg), "divide", 1, (out, a, b) => shapes.divide(out.result, op, a, b, !!out.node.safe)),
    ),
    tile(reg, comparing, "compare", 1, (out, left, right) =>
      shapes.compare(out.result, { test: testOf(out.node), left, right }),
    ),
    tile(reg, node("select", comparing, reg, reg), "select", 1, (out, left, right, yes, no) =>
      shapes.select(out.result, { test: testOf(out.node.kids[0]), left, right }, yes, no),
    ),
    tile(reg, node("load", reg), "load", 1, (out, base) =>
      shapes.load(out.result, accessed(memory({ base }), out.node)),
    ),
    tile(reg, node("load", frameWord), "load", 1, ({ result }, word) => shapes.load(result, word)),
    tile(stmt, node("store", reg, reg), "store", 1, (out, base, x) =>
      shapes.store(accessed(memory({ base }), out.node), x),
    ),
    tile(stmt, node("store", frameWord, reg), "store", 1, (_, word, x) => shapes.store(word, x)),
    tile(stmt, node("check", reg, reg), "check", 1, (_, index, length) => shapes.check(index, length)),
    tile(stmt, node("checknull", reg), "checknull", 1, (_, pointer) => shapes.checknull(pointer)),
    tile(stmt, node("checksize", reg), "checksize", 1, (_, size) => shapes.checksize(size)),
    tile(stmt, node("branch", comparing), "bc", 1, (out, left, right) =>
      shapes.branch({ test: testOf(out.node.kids[0]), left, right }),
    ),
  ]);
}
