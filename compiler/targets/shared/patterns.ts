// Patterns and tiles that both targets use.
import type { Constant, Value } from "../../ir/operand.ts";
import { isPowerOfTwo } from "../../ir/operators.ts";
import {
  constantWhere,
  type Goal,
  node,
  operandTile,
  type Pattern,
  reg,
  type Tile,
} from "../../machine/target/tile.ts";

export const zero = constantWhere("0", (k) => k === 0n);
export const minusOne = constantWhere("-1", (k) => k === -1n);
export const shiftCount = constantWhere("0..63", (k) => k >= 0n && k < 64n);
export const power = constantWhere("2^n", isPowerOfTwo);

export function timesConstant(name: string, fits: (k: bigint) => boolean): Pattern<[Value, Constant]> {
  return node("mul", reg, constantWhere(name, fits));
}

/** `goal ← a | b`: tiles that cost nothing, and pass their one part on. */
export function anyOf<Part>(goal: Goal<Part>, ...patterns: Pattern<[NoInfer<Part>]>[]): Tile[] {
  return patterns.map((pattern) => operandTile(goal, pattern, 0, (_, part) => part));
}
