// The tiles of AArch64. A simple instruction costs 1, touching memory 1 more, and a multiplication 3.
import { exactLog2 } from "../../back/isel/division.ts";
import { WORD_BYTES } from "../../ir/module.ts";
import { type Constant, constant, type Value } from "../../ir/operand.ts";
import { isPowerOfTwo } from "../../ir/operators.ts";
import { def, loadConstant } from "../../machine/build.ts";
import { type MemoryOperand, memory } from "../../machine/draft.ts";
import type { MachineDraft } from "../../machine/ir.ts";
import { accessed, DIVISIONS, SHIFTS } from "../../machine/target/shapes.ts";
import {
  anyConstant,
  anySymbol,
  constantWhere,
  frameWord,
  goal,
  node,
  operandTile,
  reg,
  stmt,
  type Tile,
  TileSet,
  tile,
} from "../../machine/target/tile.ts";
import { bitTest, type Condition, checkIndex, comparison } from "../shared/flags.ts";
import { anyOf, minusOne, power, shiftCount, timesConstant, zero } from "../shared/patterns.ts";
import { fitsOneMove, isArithmetic, isLogical, isScaledOffset, isUnscaledOffset } from "./immediates.ts";
import * as arm from "./instructions.ts";

const { compute, computeShifted, INVERTING, MNEMONICS, SHAPES } = arm;

const imm = constantWhere("imm", isArithmetic);
const mask = constantWhere("mask", isLogical);
const offset = constantWhere("offset", (k) => isScaledOffset(k) || isUnscaledOffset(k));
const eight = constantWhere("8", (k) => k === 8n);
const three = constantWhere("3", (k) => k === 3n);

/** An index that counts words, and any address. Unlike on x86, none has both an index and an offset. */
const index = goal<Value>("index");
const addr = goal<MemoryOperand>("addr");
const shifted = goal<arm.Shifted>("shifted");
/** A register, or else a shifted register; an immediate; zero. */
const rs = goal<Value | arm.Shifted>("rs");
const ri = goal<Value | Constant>("ri");
const rz = goal<arm.ValueOrZero>("rz");
const cond = goal<Condition>("cond");

function times(value: Value, powerOfTwo: bigint): arm.Shifted {
  return { kind: "shifted", value, shift: "lsl", by: constant(exactLog2(powerOfTwo) ?? 0) };
}

function shift(result: Value, { shift, value, by }: arm.Shifted): MachineDraft {
  return compute(shift, result, value, by);
}

const ADDRESSES: Tile[] = [
  operandTile(index, node("mul", reg, eight), 0, (_, i, _eight) => i),
  operandTile(index, node("shl", reg, three), 0, (_, i, _three) => i),
  operandTile(addr, node("add", reg, offset), 0, (_, base, k) => memory({ base, displacement: k.value })),
  operandTile(addr, node("add", reg, index), 0, (_, base, i) => memory({ base, index: i, scale: WORD_BYTES })),
  operandTile(addr, node("add", reg, reg), 0, (_, base, i) => memory({ base, index: i })),
  operandTile(addr, anySymbol, 1, (_, symbol) => memory({ symbol })),
  ...anyOf(addr, frameWord),
  operandTile(addr, reg, 0, (_, base) => memory({ base })),
];

const OPERANDS: Tile[] = [
  ...SHIFTS.map((op) =>
    operandTile(shifted, node(op, reg, shiftCount), 0, (_, value, by): arm.Shifted => {
      return { kind: "shifted", value, shift: MNEMONICS[op], by };
    }),
  ),
  operandTile(shifted, node("mul", reg, power), 0, (_, x, k) => times(x, k.value)),
  ...anyOf(rs, shifted, reg),
  ...anyOf(ri, imm, reg),
  ...anyOf(rz, zero, reg),
  operandTile(cond, node("cmp", reg, ri), 1, comparison),
  operandTile(cond, node("cmp", node("and", reg, mask), zero), 1, bitTest("tst")),
  operandTile(cond, node("cmp", node("and", reg, reg), zero), 1, bitTest("tst")),
];

const timesMinusPower = timesConstant("-2^n", (k) => isPowerOfTwo(-k));
const timesPowerPlusOne = timesConstant("2^n+1", (k) => isPowerOfTwo(k - 1n));
const timesOneMinusPower = timesConstant("1-2^n", (k) => isPowerOfTwo(1n - k));
const timesPowerMinusOne = timesConstant("2^n-1", (k) => isPowerOfTwo(k + 1n));

const MULTIPLICATIONS: Tile[] = [
  tile(reg, node("mul", reg, minusOne), "neg", 1, ({ result }, x, _minusOne) => compute("neg", result, x)),
  tile(reg, timesMinusPower, "neg", 1, ({ result }, x, k) => computeShifted("neg", result, [], times(x, -k.value))),
  tile(reg, timesPowerPlusOne, "add", 1, ({ result }, x, k) =>
    computeShifted("add", result, [x], times(x, k.value - 1n)),
  ),
  tile(reg, timesOneMinusPower, "sub", 1, ({ result }, x, k) =>
    computeShifted("sub", result, [x], times(x, 1n - k.value)),
  ),
  tile(reg, timesPowerMinusOne, "lsl, sub", 2, (out, x, k) => {
    const part = out.temporary();
    return [shift(part, times(x, k.value + 1n)), compute("sub", out.result, part, x)];
  }),
  ...(["add", "sub"] as const).map((op) =>
    tile(reg, node(op, reg, node("mul", reg, reg)), `m${op}`, 3, ({ result }, sum, x, y) =>
      compute(`m${op}`, result, x, y, sum),
    ),
  ),
  ...(["mul", "mulh", "umulh"] as const).map((op) =>
    tile(reg, node(op, reg, reg), MNEMONICS[op], op === "mul" ? 3 : 4, ({ result }, x, y) =>
      SHAPES.binop(result, op, x, y),
    ),
  ),
];

const inverted = node("xor", rs, minusOne);

const ARITHMETIC: Tile[] = [
  tile(reg, node("add", reg, imm), "add or sub", 1, ({ result }, x, k) =>
    k.value < 0n ? compute("sub", result, x, constant(-k.value)) : compute("add", result, x, k),
  ),
  tile(reg, node("sub", zero, rs), "neg", 1, ({ result }, _, x) => computeShifted("neg", result, [], x)),
  tile(reg, inverted, "mvn", 1, ({ result }, x, _ones) => computeShifted("mvn", result, [], x)),
  ...(["add", "sub", "and", "or", "xor"] as const).map((op) =>
    tile(reg, node(op, reg, rs), MNEMONICS[op], 1, ({ result }, x, y) => computeShifted(MNEMONICS[op], result, [x], y)),
  ),
  ...(["and", "or", "xor"] as const).flatMap((op) => [
    tile(reg, node(op, reg, mask), MNEMONICS[op], 1, ({ result }, x, k) => compute(MNEMONICS[op], result, x, k)),
    tile(reg, node(op, reg, inverted), INVERTING[op], 1, ({ result }, x, y, _ones) =>
      computeShifted(INVERTING[op], result, [x], y),
    ),
  ]),
  tile(reg, shifted, "shift", 1, ({ result }, x) => shift(result, x)),
  ...SHIFTS.map((op) =>
    tile(reg, node(op, reg, reg), MNEMONICS[op], 1, ({ result }, x, y) => SHAPES.binop(result, op, x, y)),
  ),
  ...DIVISIONS.map((op) =>
    tile(reg, node(op, reg, reg), MNEMONICS[op].replace("+", ", "), 12, (out, x, y) =>
      SHAPES.divide(out.result, op, x, y, !!out.node.safe),
    ),
  ),
];

const VALUES: Tile[] = [
  tile(reg, constantWhere("short", fitsOneMove), "mov", 1, ({ result }, k) => loadConstant(def(result), k)),
  tile(reg, anyConstant, "movz, movk", 2, ({ result }, k) => loadConstant(def(result), k)),
  tile(reg, anySymbol, "adrp, add", 2, ({ result }, symbol) => loadConstant(def(result), symbol)),
  tile(reg, frameWord, "add", 1, ({ result }, word) => SHAPES.frameAddress(result, word)),
  tile(reg, node("load", addr), "ldr", 2, (out, from) => SHAPES.load(out.result, accessed(from, out.node))),
  tile(reg, node("select", cond, rz, rz), "cmp, csel", 1, ({ result }, test, yes, no) =>
    arm.selectIf(result, test, yes, no),
  ),
  tile(reg, cond, "cmp, cset", 1, ({ result }, test) => arm.setIf(result, test)),
];

const STATEMENTS: Tile[] = [
  tile(stmt, node("store", addr, rz), "str", 2, (out, to, x) => arm.store(accessed(to, out.node), x)),
  tile(stmt, node("check", reg, ri), "cmp, b.hs", 2, (_, i, length) => checkIndex(i, length)),
  tile(stmt, node("check", imm, reg), "cmp, b.ls", 2, (_, i, length) => checkIndex(i, length)),
  tile(stmt, node("checknull", reg), "cbz", 1, (_, pointer) => SHAPES.checknull(pointer)),
  tile(stmt, node("checksize", reg), "tbnz", 1, (_, size) => SHAPES.checksize(size)),
  tile(stmt, node("branch", cond), "compare and branch", 1, (_, test) => arm.branch(test)),
];

export const TILES = new TileSet([
  ...ADDRESSES,
  ...OPERANDS,
  ...MULTIPLICATIONS,
  ...ARITHMETIC,
  ...VALUES,
  ...STATEMENTS,
]);
