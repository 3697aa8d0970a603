// The constants that fit in an instruction of 32 bits, and how to build the others.
import { WORD_BYTES } from "../../ir/module.ts";

const LARGEST_12_BITS = 0xfff;
const HALFWORD_SHIFTS = [0n, 16n, 32n, 48n];

/** For add, sub and cmp: 12 bits, perhaps shifted left by 12. A negative one turns the instruction into its opposite. */
export function isArithmetic(value: bigint): boolean {
  const size = value < 0n ? -value : value;
  return (size & 0xfffn) === size || (size & 0xfff000n) === size;
}

/** For and, orr, eor and tst: a rotated run of ones in 2, 4, 8, 16, 32 or 64 bits, repeated to fill the word. */
export function isLogical(value: bigint): boolean {
  let bits = BigInt.asUintN(64, value).toString(2).padStart(64, "0");
  while (bits.length > 2 && bits.endsWith(bits.slice(0, bits.length / 2))) bits = bits.slice(bits.length / 2);
  // Read as a ring, the pattern has one place where a run ends.
  return (bits + bits[0]).split("10").length === 2;
}

/** For ldr and str: 12 bits that count words. */
export function isScaledOffset(bytes: bigint): boolean {
  return bytes >= 0n && bytes <= LARGEST_12_BITS * WORD_BYTES && Number(bytes) % WORD_BYTES === 0;
}

/** For ldur and stur: 9 bits with a sign, which count bytes. */
export function isUnscaledOffset(bytes: bigint): boolean {
  return bytes === BigInt.asIntN(9, bytes);
}

/** Arithmetic immediates that add up to `bytes`, the largest first. */
export function summands(bytes: number): number[] {
  const parts: number[] = [];
  for (let rest = bytes; rest > 0; rest -= parts[parts.length - 1]) {
    parts.push(rest <= LARGEST_12_BITS ? rest : Math.min(rest >> 12, LARGEST_12_BITS) << 12);
  }
  return parts;
}

/** The shifts of the halfwords that are not all zeros. */
function nonZero(value: bigint): bigint[] {
  return HALFWORD_SHIFTS.filter((shift) => BigInt.asUintN(16, value >> shift) !== 0n);
}

export function fitsOneMove(value: bigint): boolean {
  return nonZero(value).length <= 1 || nonZero(~value).length <= 1 || isLogical(value);
}

/** movz sets one halfword among zeros, and movn among ones; each movk then replaces another. */
export function moveConstant(to: string, value: bigint): string[] {
  if (fitsOneMove(value)) return [`mov ${to}, #${value}`];
  const line = (mnemonic: string, word: bigint, shift: bigint): string =>
    `${mnemonic} ${to}, #0x${BigInt.asUintN(16, word >> shift).toString(16)}${shift > 0n ? `, lsl #${shift}` : ""}`;
  const [start, word] = nonZero(~value).length < nonZero(value).length ? ["movn", ~value] : ["movz", value];
  const [first, ...rest] = nonZero(word);
  return [line(start, word, first), ...rest.map((shift) => line("movk", value, shift))];
}
