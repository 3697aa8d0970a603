import { isPowerOfTwo } from "../../ir/operators.ts";
import { constantWhere } from "../../machine/target/tile.ts";

export const zero = constantWhere("0", (k) => k === 0n);
export const minusOne = constantWhere("-1", (k) => k === -1n);
export const shiftCount = constantWhere("0..63", (k) => k >= 0n && k < 64n);
export const power = constantWhere("2^n", isPowerOfTwo);

/** Builds an operand tile that hands its one part on. */
export function same<Part>(_: unknown, part: Part): Part {
  return part;
}
