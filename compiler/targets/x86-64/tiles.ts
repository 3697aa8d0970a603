// The tiles of x86-64. A simple instruction costs 1, touching memory 1 more, and a multiplication 3.
import { exactLog2 } from "../../back/isel/division.ts";
import { type Constant, constant, type Value } from "../../ir/operand.ts";
import { isPowerOfTwo } from "../../ir/operators.ts";
import { def, loadConstant } from "../../machine/build.ts";
import { type AddressDraft, type DraftInput, draft, type MemoryOperand, memory } from "../../machine/draft.ts";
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
  sameAddress,
  stmt,
  type Tile,
  TileSet,
  tile,
} from "../../machine/target/tile.ts";
import { bitTest, type Condition, checkIndex, comparison } from "../shared/flags.ts";
import { anyOf, minusOne, power, shiftCount, timesConstant, zero } from "../shared/patterns.ts";
import * as x86 from "./instructions.ts";

const imm = constantWhere("imm", x86.fitsImmediate);
/** So small that all the displacements of one tree, scaled and added, still fit in 32 bits. */
const disp = constantWhere("disp", (k) => k === BigInt.asIntN(24, k));
const scale = constantWhere("2|4|8", (k) => k === 2n || k === 4n || k === 8n);
const logScale = constantWhere("1|2|3", (k) => k >= 1n && k <= 3n);

/** `[base + disp]`, `[index * scale + disp]`, and any address. */
const base = goal<AddressDraft>("base");
const index = goal<AddressDraft>("index");
const addr = goal<AddressDraft>("addr");
/** An address or a word of the frame, and what is loaded from one. */
const cell = goal<MemoryOperand>("cell");
const mem = goal<MemoryOperand>("mem");
/** Register or immediate; register or memory; any of the three. */
const ri = goal<Value | Constant>("ri");
const rm = goal<DraftInput>("rm");
const rmi = goal<DraftInput>("rmi");
/** A comparison that touches no memory, and any comparison. */
const regcond = goal<Condition>("regcond");
const cond = goal<Condition>("cond");

function scaled({ base, displacement }: AddressDraft, by: bigint): AddressDraft {
  return memory({ index: base, scale: Number(by), displacement: displacement * by });
}

function sum(first: AddressDraft, second: AddressDraft): AddressDraft {
  const displacement = first.displacement + second.displacement;
  return memory({ base: first.base, index: second.index ?? second.base, scale: second.scale, displacement });
}

function displaced(_: unknown, address: AddressDraft, k: Constant): AddressDraft {
  return memory({ ...address, displacement: address.displacement + k.value });
}

const LEA_FACTORS = [3n, 5n, 9n];
const timesLeaFactor = timesConstant("3|5|9", (k) => LEA_FACTORS.includes(k));
const timesTwo = timesConstant("2", (k) => k === 2n);

/** x * 3, 5 or 9 */
function multiple(x: Value, factor: bigint): AddressDraft {
  return memory({ base: x, index: x, scale: Number(factor) - 1 });
}

const ADDRESSES: Tile[] = [
  operandTile(base, reg, 0, (_, x) => memory({ base: x })),
  operandTile(base, node("add", reg, disp), 0, (_, x, k) => memory({ base: x, displacement: k.value })),
  operandTile(index, node("mul", base, scale), 0, (_, x, k) => scaled(x, k.value)),
  operandTile(index, node("shl", base, logScale), 0, (_, x, k) => scaled(x, 1n << k.value)),
  operandTile(index, node("add", index, disp), 0, displaced),
  operandTile(addr, node("add", base, index), 0, (_, first, second) => sum(first, second)),
  operandTile(addr, node("add", base, base), 0, (_, first, second) => sum(first, second)),
  operandTile(addr, node("add", addr, disp), 0, displaced),
  operandTile(addr, timesLeaFactor, 0, (_, x, k) => multiple(x, k.value)),
  operandTile(addr, anySymbol, 0, (_, symbol) => memory({ symbol })),
  ...anyOf(addr, base, index),
  ...anyOf(cell, frameWord, addr),
];

const OPERANDS: Tile[] = [
  operandTile(mem, node("load", cell), 1, (out, address) => accessed(address, out.node)),
  ...anyOf(ri, imm, reg),
  ...anyOf(rm, mem),
  operandTile(rm, reg, 0, (_, x) => x86.anywhere(x)),
  ...anyOf(rmi, imm, rm),
];

const CONDITIONS: Tile[] = [
  operandTile(regcond, node("cmp", reg, ri), 1, comparison),
  operandTile(regcond, node("cmp", node("and", reg, ri), zero), 1, bitTest("test")),
  operandTile(cond, node("cmp", rm, imm), 1, comparison),
  operandTile(cond, node("cmp", reg, rm), 1, comparison),
  operandTile(cond, node("cmp", mem, reg), 1, comparison),
  ...anyOf(cond, regcond),
];

function shiftLeft(result: Value, x: Value, power: bigint): MachineDraft {
  return x86.twoAddress("shl", result, x, constant(exactLog2(power) ?? 0));
}

/** Up to two simple instructions are faster than one `imul`. */
const MULTIPLICATIONS: Tile[] = [
  tile(reg, timesTwo, "lea", 1, ({ result }, x, _two) => x86.lea(result, multiple(x, 2n))),
  tile(reg, node("mul", reg, power), "shl", 1, ({ result }, x, k) => shiftLeft(result, x, k.value)),
  tile(reg, node("mul", reg, minusOne), "neg", 1, ({ result }, x, _minusOne) => x86.twoAddress("neg", result, x)),
  ...LEA_FACTORS.map((factor) => {
    const fits = (k: bigint): boolean =>
      k % factor === 0n && (isPowerOfTwo(k / factor) || LEA_FACTORS.includes(k / factor));
    return tile(reg, timesConstant(`${factor}*(2^n|3|5|9)`, fits), "lea, then shl or lea", 2, (out, x, k) => {
      const [part, rest] = [out.temporary(), k.value / factor];
      const last = isPowerOfTwo(rest) ? shiftLeft(out.result, part, rest) : x86.lea(out.result, multiple(part, rest));
      return [x86.lea(part, multiple(x, factor)), last];
    });
  }),
  ...(["add", "sub"] as const).map((op) => {
    const step = op === "add" ? 1n : -1n;
    const timesNear = timesConstant(op === "add" ? "2^n+1" : "2^n-1", (k) => isPowerOfTwo(k - step));
    return tile(reg, timesNear, `shl, ${op}`, 2, (out, x, k) => {
      const part = out.temporary();
      return [shiftLeft(part, x, k.value - step), x86.binop(out.result, op, part, x)];
    });
  }),
  tile(reg, node("mul", rm, imm), "imul", 3, ({ result }, x, k) => draft("imul", [def(result)], [x, k])),
  tile(reg, node("mul", reg, rm), "imul", 3, ({ result }, x, y) => x86.twoAddress("imul", result, x, y)),
  ...(["mulh", "umulh"] as const).map((op) =>
    tile(reg, node(op, reg, reg), op === "mulh" ? "imul" : "mul", 4, ({ result }, x, y) => x86.binop(result, op, x, y)),
  ),
];

const VALUES: Tile[] = [
  tile(reg, anyConstant, "mov", 1, ({ result }, k) => loadConstant(def(result), k)),
  tile(reg, anySymbol, "lea", 1, ({ result }, symbol) => loadConstant(def(result), symbol)),
  tile(reg, node("add", reg, mem), "add", 1, ({ result }, x, y) => x86.twoAddress("add", result, x, y)),
  tile(reg, node("add", reg, rmi), "add", 1, ({ result }, x, y) => x86.add(result, x, y)),
  tile(reg, node("sub", zero, reg), "neg", 1, ({ result }, _, x) => x86.twoAddress("neg", result, x)),
  ...(["sub", "and", "or", "xor"] as const).map((op) =>
    tile(reg, node(op, reg, rmi), op, 1, ({ result }, x, y) => x86.twoAddress(op, result, x, y)),
  ),
  ...SHIFTS.flatMap((op) => [
    tile(reg, node(op, reg, shiftCount), op, 1, ({ result }, x, k) => x86.twoAddress(op, result, x, k)),
    tile(reg, node(op, reg, reg), op, 2, ({ result }, x, y) => x86.binop(result, op, x, y)),
  ]),
  ...DIVISIONS.map((op) =>
    tile(reg, node(op, reg, reg), "div", 25, (out, x, y) => x86.divide(out.result, op, x, y, !!out.node.safe)),
  ),
  tile(reg, node("select", regcond, reg, reg), "cmp, cmov", 1, ({ result }, test, yes, no) =>
    x86.moveIf(result, test, yes, no),
  ),
  tile(reg, mem, "mov", 1, ({ result }, from) => x86.load(result, from)),
  tile(reg, cell, "lea", 1, ({ result }, address) => x86.lea(result, address)),
  tile(reg, cond, "cmp, set", 2, ({ result }, test) => x86.setIf(result, test)),
];

const STATEMENTS: Tile[] = [
  tile(stmt, node("store", cell, ri), "mov", 2, (out, to, x) => x86.store(accessed(to, out.node), x)),
  ...(["add", "sub", "and", "or", "xor"] as const).map((op) =>
    tile(stmt, node("store", cell, node(op, node("load", sameAddress), ri)), op, 3, (out, to, _, x) =>
      draft(op, [], [accessed(to, out.node), x]),
    ),
  ),
  tile(stmt, node("check", reg, rmi), "cmp, jae", 2, (_, i, length) => checkIndex(i, length)),
  tile(stmt, node("check", imm, rm), "cmp, jbe", 2, (_, i, length) => checkIndex(i, length)),
  tile(stmt, node("checknull", reg), "test, je", 2, (_, pointer) => x86.SHAPES.checknull(pointer)),
  tile(stmt, node("checksize", reg), "test, jl", 2, (_, size) => x86.SHAPES.checksize(size)),
  tile(stmt, node("branch", cond), "cmp, jump", 1, (_, test) => x86.branch(test)),
];

export const TILES = new TileSet([
  ...ADDRESSES,
  ...OPERANDS,
  ...CONDITIONS,
  ...MULTIPLICATIONS,
  ...VALUES,
  ...STATEMENTS,
]);
